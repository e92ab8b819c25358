import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { Client, expectProblem } from '../../support/client.js';
import { expectNothingKept } from '../../support/internals.js';
import { csv } from '../../support/tables.js';

const MEBIBYTE = 2 ** 20;
const numbered = (count) =>
  Buffer.from(
    csv(
      ['n', 'text'],
      Array.from({ length: count }, (_unused, n) => [n, `row number ${n}`]),
    ),
  );
const put = (url, body) => fetch(url, { method: 'PUT', body });

let api;
beforeEach(async () => (api = await Client.ofNewProject()));

describe('an upload through the API', () => {
  it('returns 202 with the ingest job', async () => {
    const { body, headers } = await api.sendFile({ name: 't' }, 'a,b\n1,2\n').expect(202);
    expect(body).toMatchObject({ kind: 'INGEST', spec: { ingest: { name: 't' } } });
    const job = await api.read(`${headers.location}?wait=60`);
    expect(job).toMatchObject({
      status: 'SUCCEEDED',
      progress: 1,
      datasetId: (await api.read('/v1/datasets/t')).id,
    });
  });

  it.each(['application/json', 'application/x-www-form-urlencoded', 'text/csv'])(
    'takes a body labelled %s',
    async (type) => {
      const { body } = await api
        .call('post', '/v1/datasets?name=t&wait=60')
        .type(type)
        .send('a,b\n1,2\n')
        .expect(200);
      expect(body.result.rowCount).toBe(1);
    },
  );

  it('makes one dataset of the files of a form', async () => {
    await api
      .call('post', '/v1/datasets?name=t&wait=60')
      .attach('file', Buffer.from('a,b\n1,x\n'), 'one.csv')
      .attach('file', Buffer.from('b,a\ny,2\n'), 'two.csv')
      .expect(200);
    expect(await api.rows('t')).toEqual([
      { a: 1, b: 'x' },
      { a: 2, b: 'y' },
    ]);
  });

  it('refuses a form with a wrong part, or none', async () => {
    const form = () => api.call('post', '/v1/datasets?name=t');
    expectProblem(
      await form().attach('file', numbered(5), 'a.csv').attach('data', numbered(5), 'b.csv'),
      400,
      'INVALID_REQUEST',
      /"data"/,
    );
    expectProblem(await form().field('name', 't'), 400, 'INVALID_REQUEST', /query string/);
    expectProblem(await form().type('multipart/form-data').send('x'), 400, 'INVALID_REQUEST', /Boundary/);
    expectProblem(
      await form().type('multipart/form-data; boundary=b').send('--b--\r\n'),
      400,
      'INVALID_REQUEST',
      /no part/,
    );
    await expectNothingKept(api);
  });

  it('refuses an empty file', async () => {
    expectProblem(await api.sendFile({ name: 't' }, ''), 422, 'EMPTY_FILE');
    const form = api
      .call('post', '/v1/datasets?name=t')
      .attach('file', numbered(3), 'a.csv')
      .attach('file', Buffer.alloc(0), 'b.csv');
    expectProblem(await form, 422, 'EMPTY_FILE', /"b.csv"/);
    await expectNothingKept(api);
  });

  it.each(['a,b\n', '\n\n'])('fails the job for %j, which has no rows', async (content) => {
    const { body } = await api.sendFile({ name: 't', wait: 60 }, content).expect(200);
    expect(body).toMatchObject({
      status: 'FAILED',
      attempts: 1,
      datasetId: null,
      error: { code: 'EMPTY_FILE' },
    });
    expect((await api.read('/v1/datasets')).items).toEqual([]);
  });

  it('keeps nothing of a form that ends early', async () => {
    const body = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\na,b\n1,2\n3,';
    const response = await api
      .call('post', '/v1/datasets?name=t')
      .type('multipart/form-data; boundary=b')
      .send(body);
    expectProblem(response, 400, 'UPLOAD_INCOMPLETE');
    await expectNothingKept(api);
  });

  it.each([
    ['a body', 'text/csv', ''],
    [
      'a form',
      'multipart/form-data; boundary=b',
      '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n',
    ],
  ])('keeps nothing of %s whose connection breaks', async (_what, type, opening) => {
    const headers = {
      authorization: `Bearer ${api.key}`,
      'content-type': type,
      'content-length': 200 * MEBIBYTE,
    };
    const upload = httpRequest(`${api.service.url}/v1/datasets?name=t`, { method: 'POST', headers });
    // More than sockets can buffer, so the server has begun to store it.
    await new Promise((resolve) =>
      upload.write(Buffer.concat([Buffer.from(opening), Buffer.alloc(40 * MEBIBYTE, '1,2\n')]), resolve),
    );
    upload.destroy();
    await once(upload, 'error');
    await api.get('/readyz').expect(200);
    await expectNothingKept(api);
  });

  it('delivers a refusal to a client that sends everything first, and asks for the connection to be closed', async () => {
    const { hostname, port } = new URL(api.service.url);
    const body = Buffer.alloc(32 * MEBIBYTE);
    const socket = connect(Number(port), hostname).pause();
    socket.write(
      `POST /v1/datasets?name=t HTTP/1.1\r\nHost: h\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n`,
    );
    await new Promise((resolve, reject) =>
      socket.on('error', reject).write(body, (error) => (error ? reject(error) : resolve())),
    );
    const [response] = await once(socket.resume(), 'data');
    socket.destroy();
    expect(String(response)).toMatch(/^HTTP\/1.1 401/);
  });
});

describe('a presigned upload', () => {
  const file = numbered(120_000);
  const create = async () =>
    (
      await api
        .post('/v1/uploads', { files: [{ name: 'n.csv', size: file.length }], partSize: MEBIBYTE })
        .expect(201)
    ).body;
  const send = ({ url, offset, size }) => put(url, file.subarray(offset, offset + size));

  it('goes in parts, in any order, with no key', async () => {
    const upload = await create();
    const [first, ...rest] = upload.files[0].parts;
    expect(rest).toHaveLength(2);
    for (const part of rest.reverse()) expect((await send(part)).status).toBe(200);
    const ingest = { ingest: { upload: upload.id, name: 'direct' } };
    expectProblem(await api.post('/v1/jobs', ingest), 400, 'UPLOAD_INCOMPLETE', /"n.csv".*part 1 of 3/);

    expect((await send(first)).status).toBe(200);
    await api.run(ingest);
    expect((await api.download('/v1/datasets/direct/export')).equals(file)).toBe(true);
  });

  it('is not ingested with a part cut short', async () => {
    const upload = await create();
    for (const [index, part] of upload.files[0].parts.entries())
      await send(index === 1 ? { ...part, size: 100 } : part);
    expectProblem(
      await api.post('/v1/jobs', { ingest: { upload: upload.id, name: 't' } }),
      400,
      'UPLOAD_INCOMPLETE',
      /part 2 of 3/,
    );
  });

  it('has URLs that serve one part only, and shows them to no one else', async () => {
    const upload = await create();
    const [first, second] = upload.files[0].parts.map((part) => new URL(part.url));
    expect((await put(`${second.origin}${second.pathname}${first.search}`, 'x')).status).toBe(403);
    expect((await api.read(`/v1/uploads/${upload.id}`)).files[0].parts.map((part) => part.url)).toEqual([
      null,
      null,
      null,
    ]);
  });

  it('can be deleted', async () => {
    const upload = await create();
    await send(upload.files[0].parts[0]);
    await api.delete(`/v1/uploads/${upload.id}`).expect(204);
    await expectNothingKept(api);
  });
});
