import { Client, expectProblem } from '../../support/client.js';
import { objectKeys } from '../../support/internals.js';

const FILE = 'a,b\n1,2\n';
const keyed = (call, key = 'k') => call.set('Idempotency-Key', key);

let api;
beforeEach(async () => (api = await Client.ofNewProject()));

it('makes one job of concurrent repeats, over REST and GraphQL', async () => {
  await api.upload('t', FILE);
  const spec = { profile: { dataset: 't' } };
  const responses = await Promise.all(
    Array.from({ length: 8 }, () => keyed(api.post('/v1/jobs', spec)).expect(202)),
  );
  const { submitJob } = await api.data(
    'mutation($spec: JobSpec!) { submitJob(spec: $spec, idempotencyKey: "k") { id } }',
    { spec },
  );
  expect(new Set(responses.map(({ body }) => body.id))).toEqual(new Set([submitJob.id]));
  // The other is the profile that followed the ingest.
  expect((await api.read('/v1/jobs?kind=PROFILE')).items).toHaveLength(2);
  expectProblem(
    await keyed(api.post('/v1/jobs', { profile: { dataset: 't@1' } })),
    422,
    'IDEMPOTENCY_KEY_REUSED',
  );
});

it('keeps one copy of a repeated upload, and notices other content', async () => {
  const send = (content) => keyed(api.sendFile({ name: 't', wait: 60 }, content));
  const [first, second] = await Promise.all([send(FILE), send(FILE)]);
  expect(second.body).toEqual(first.body);
  expectProblem(await send('a,b\n1,3\n'), 422, 'IDEMPOTENCY_KEY_REUSED');
  expect((await api.read('/v1/datasets')).items).toHaveLength(1);
  expect((await objectKeys(api)).filter((key) => key.includes('/uploads/'))).toHaveLength(1);
});

it('does not spend a key on a refused request, or share it between projects', async () => {
  const spec = { profile: { dataset: 't' } };
  await keyed(api.post('/v1/jobs', spec)).expect(404);
  const other = await Client.ofNewProject();
  const ids = [];
  for (const client of [api, other]) {
    await client.upload('t', FILE);
    ids.push((await keyed(client.post('/v1/jobs', spec)).expect(202)).body.id);
  }
  expect(ids[0]).not.toBe(ids[1]);
});

it('makes one upload and one key of repeats', async () => {
  const repeat = async (path, body) => [
    (await keyed(api.post(path, body), path)).body,
    (await keyed(api.post(path, body), path)).body,
  ];
  const uploads = await repeat('/v1/uploads', { files: [{ size: 10 }] });
  expect(uploads[1]).toMatchObject({
    id: uploads[0].id,
    files: [{ parts: [{ url: expect.stringMatching(/^http/) }] }],
  });
  const keys = await repeat('/v1/keys', { role: 'READ' });
  expect(keys[1]).toEqual({ ...keys[0], secret: null });
});
