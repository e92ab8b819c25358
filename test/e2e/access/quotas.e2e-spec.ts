import { randomBytes } from 'node:crypto';
import { Client, expectProblem } from '../../support/client.js';
import { objectKeys } from '../../support/internals.js';
import { ENDLESS } from '../../support/tables.js';

/** Text that does not compress below half. */
const noise = (kilobytes) =>
  `word\n${randomBytes(kilobytes * 512)
    .toString('hex')
    .replace(/.{64}/g, 'w$&\n')}`;

let api;
beforeEach(async () => (api = await Client.ofNewProject()));

const setQuotas = async (quotas) =>
  (await Client.operator().call('patch', `/v1/projects/${api.projectId}`).send(quotas).expect(200)).body;
const expectFull = (response) =>
  expectProblem(response, 409, 'STORAGE_QUOTA_EXCEEDED', /may store 1 MB.*maxStorageMb/);

it('lets only the operator set a project’s quotas, and null restores the server’s', async () => {
  expectProblem(
    await api.call('patch', `/v1/projects/${api.projectId}`).send({ maxJobs: 9 }),
    403,
    'FORBIDDEN',
  );
  expect(await setQuotas({ maxJobs: 1, maxStorageMb: 5 })).toMatchObject({ maxJobs: 1, maxStorageMb: 5 });
  const { body: first } = await api.post('/v1/jobs', ENDLESS).expect(202);
  expectProblem(await api.post('/v1/jobs', ENDLESS), 429, 'QUOTA_EXCEEDED', /may have 1 unfinished/);
  await api.post(`/v1/jobs/${first.id}/cancel`).expect(200);
  const { changeProject } = await Client.operator().data(
    `mutation { changeProject(ref: "${api.projectId}", input: { maxJobs: null }) { maxJobs maxStorageMb } }`,
  );
  expect(changeProject).toEqual({ maxJobs: null, maxStorageMb: 5 });
});

it('refuses uploads past the storage quota, however they come, and keeps none of their bytes', async () => {
  await setQuotas({ maxStorageMb: 1 });
  expectFull(await api.sendFile({ name: 'big' }, noise(1100)));
  expectFull(await api.post('/v1/uploads', { files: [{ name: 'big.csv', size: 1_100_000 }] }));
  const unannounced = api.call('post', '/v1/datasets?name=big').type('text/csv');
  unannounced.write(noise(1100));
  expectFull(await unannounced);
  expect(await objectKeys(api)).toEqual([]);
});

it('fails a job whose output does not fit, and has room again at once after a delete', async () => {
  await setQuotas({ maxStorageMb: 1 });
  await api.upload('words', noise(400));
  const copy = { query: { sql: 'SELECT md5(range::VARCHAR) AS word FROM range(15000)', tables: [] } };
  expect(await api.submit(copy)).toMatchObject({ attempts: 1, error: { code: 'STORAGE_QUOTA_EXCEEDED' } });
  expect((await setQuotas({})).storedBytes).toBeGreaterThan(600_000);
  await api.delete('/v1/datasets/words').expect(204);
  await api.run(copy);
});
