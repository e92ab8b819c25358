import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { Client, expectProblem } from '../../support/client.js';
import { expectNothingKept } from '../../support/internals.js';
import { startService } from '../../support/service.js';

const MEBIBYTE = 2 ** 20;

let service, api;
beforeAll(async () => {
  service = await startService({
    ASSAY_MAX_UPLOAD_MB: '4',
    ASSAY_MAX_UNPACKED_MB: '2',
    ASSAY_MAX_COLUMNS: '3',
    ASSAY_MAX_LINE_MB: '1',
  });
});
afterAll(() => service.remove());
beforeEach(async () => (api = await Client.ofNewProject(service)));

it('refuses an upload past the size limit, announced or not', async () => {
  const file = Buffer.alloc(5 * MEBIBYTE, '1,2\n');
  expectProblem(await api.sendFile({ name: 't' }, file), 413, 'TOO_LARGE', /ASSAY_MAX_UPLOAD_MB/);
  const headers = { authorization: `Bearer ${api.key}` };
  const chunked = request(`${service.url}/v1/datasets?name=t`, { method: 'POST', headers });
  chunked.write(file);
  const [response] = await once(chunked, 'response');
  chunked.destroy();
  expect(response.statusCode).toBe(413);
  expectProblem(await api.post('/v1/uploads', { files: [{ size: file.length }] }), 413, 'TOO_LARGE');
  await expectNothingKept(api);
});

it('refuses files past the limits that the operator set', async () => {
  for (const [file, setting] of [
    [gzipSync(`a,b\n${'1,2\n'.repeat(MEBIBYTE)}`), 'ASSAY_MAX_UNPACKED_MB'],
    ['a,b,c,d\n1,2,3,4\n', 'ASSAY_MAX_COLUMNS'],
    ['x'.repeat(3 * MEBIBYTE), 'ASSAY_MAX_LINE_MB'],
  ]) {
    const { body } = await api.sendFile({ name: 't', wait: 60 }, file);
    expect(body).toMatchObject({
      attempts: 1,
      error: { code: 'TOO_LARGE', message: expect.stringContaining(setting) },
    });
  }
});
