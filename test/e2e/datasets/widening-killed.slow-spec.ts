import { Client, eventually } from '../../support/client.js';
import { expireLease } from '../../support/internals.js';
import { startService } from '../../support/service.js';

// So many that reading them again takes long enough to be interrupted.
const ROWS = 500_000;

let service;
beforeAll(async () => (service = await startService()));
afterAll(() => service.remove());

it('keeps earlier rows as they were written when the service is killed while it widens them', async () => {
  const api = await Client.ofNewProject(service);
  await api.upload('t', `n,x\n${Array.from({ length: ROWS }, (_unused, n) => `${n},${n}.50\n`).join('')}`);
  await api.read('/v1/datasets/t/profile?wait=60');
  const { body: job } = await api.sendFile({ name: 't', append: true }, 'n,x\n-1,A7\n').expect(202);
  await eventually(async () => expect((await api.read(`/v1/jobs/${job.id}`)).status).toBe('RUNNING'), {
    timeoutMs: 20_000,
    pauseMs: 10,
  });
  await service.stop('SIGKILL');
  await service.start();
  await expireLease(service, job.id, 1);
  expect(await api.read(`/v1/jobs/${job.id}?wait=60`)).toMatchObject({
    status: 'SUCCEEDED',
    attempts: 2,
    result: { version: 2 },
  });
  const sql = "SELECT count(*) AS total, count(*) FILTER (x = n || '.50') AS kept FROM t";
  const { result } = await api.run({ query: { sql, tables: [{ alias: 't', dataset: 't' }] } });
  expect(result.rows).toEqual([{ total: ROWS + 1, kept: ROWS }]);
});
