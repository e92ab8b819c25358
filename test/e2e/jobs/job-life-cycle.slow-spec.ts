import { Readable } from 'node:stream';
import { Client, eventually, expectProblem } from '../../support/client.js';
import { expireLease, objectKeys, sql, storeOf } from '../../support/internals.js';
import { computeProcesses, startService } from '../../support/service.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

const TRAIN = { train: { ...PRICE_MODEL, name: 'price' } };

let service;
let api;

beforeAll(async () => {
  service = await startService({
    ASSAY_WORKER_CONCURRENCY: '1',
    ASSAY_SWEEP_INTERVAL_SECONDS: '1',
    ASSAY_UPLOAD_TTL_SECONDS: '5',
  });
});
afterAll(() => service.remove());
beforeEach(async () => {
  // A test may leave a second child behind, and the next must know which one will take its job.
  for (const child of computeProcesses(service.worker.pid).slice(1)) {
    process.kill(child, 'SIGKILL');
    await expectGone(child);
  }
  api = await Client.ofNewProject(service);
  await api.upload('homes', homes());
  await api.read('/v1/datasets/homes/profile?wait=60');
});

const jobOf = (id, wait = 0) => api.read(`/v1/jobs/${id}?wait=${wait}`);
const until = (id, expected) => eventually(async () => expect(await jobOf(id)).toMatchObject(expected));
const enqueue = async (spec, query = '') =>
  (await api.post(`/v1/jobs?reuse=false${query}`, spec).expect(202)).body.id;
const expectGone = (child) =>
  eventually(() => expect(computeProcesses(service.worker.pid)).not.toContain(child));

async function freezeChild() {
  const [child] = await eventually(() => {
    const children = computeProcesses(service.worker.pid);
    expect(children).toHaveLength(1);
    return children;
  });
  process.kill(child, 'SIGSTOP');
  return child;
}

/** A job that is running and stays so, since its compute process is frozen. */
async function stuckJob(query = '') {
  const child = await freezeChild();
  const id = await enqueue(TRAIN, query);
  await until(id, { attempts: 1 });
  await eventually(async () => expect((await jobOf(id, 0.3)).status).not.toBe('QUEUED'));
  return { id, child };
}

it('cancels a running job by killing its child, and goes on with the next', async () => {
  const { id, child } = await stuckJob();
  const next = await enqueue(TRAIN);
  expect((await api.post(`/v1/jobs/${id}/cancel`).expect(200)).body).toMatchObject({
    status: 'CANCELLED',
    modelId: null,
  });
  await expectGone(child);
  expect(await jobOf(next, 60)).toMatchObject({ status: 'SUCCEEDED', result: { version: 1 } });
  expect((await jobOf(id)).status).toBe('CANCELLED');
  expect((await api.post(`/v1/jobs/${next}/cancel`).expect(200)).body.status).toBe('SUCCEEDED');
});

it('never starts a job that was cancelled in the queue', async () => {
  const { id, child } = await stuckJob();
  const queued = await enqueue(TRAIN);
  await api.data('mutation($id: ID!) { cancelJob(id: $id) { id } }', { id: queued });
  process.kill(child, 'SIGCONT');
  await jobOf(await enqueue(TRAIN), 60);
  expect(await jobOf(queued)).toMatchObject({ status: 'CANCELLED', attempts: 0 });
  expect((await jobOf(id)).status).toBe('SUCCEEDED');
});

it('ends a job at its time limit, without a retry', async () => {
  const { id, child } = await stuckJob('&timeLimitSeconds=1');
  expect(await jobOf(id, 60)).toMatchObject({ status: 'FAILED', attempts: 1, error: { code: 'TIME_LIMIT' } });
  await expectGone(child);
  expectProblem(
    await api.post('/v1/jobs?timeLimitSeconds=999999', TRAIN),
    400,
    'INVALID_REQUEST',
    /allows 21600/,
  );
});

it('refuses the engine SPARK on a server that has no cluster', async () => {
  const { status, body } = await api.post('/v1/jobs', {
    query: { sql: 'SELECT 1', tables: [], engine: 'SPARK' },
  });
  expect([status, body.code]).toEqual([422, 'UNSUPPORTED_ON_ENGINE']);
  expect(body.detail).toContain('ASSAY_SPARK_URL');
});

it('returns 202 when the wait is over first', async () => {
  const child = await freezeChild();
  const { body } = await api.post('/v1/jobs?wait=0.2', TRAIN).expect(202);
  process.kill(child, 'SIGCONT');
  expect((await jobOf(body.id, 60)).status).toBe('SUCCEEDED');
  expectProblem(await api.get(`/v1/jobs/${body.id}?wait=61`), 400, 'INVALID_REQUEST', /wait/);
});

it('retries after a pause when the child dies, and publishes once', async () => {
  const { id, child } = await stuckJob();
  process.kill(child, 'SIGKILL');
  await until(id, { status: 'QUEUED', attempts: 1, error: null });
  expect(await jobOf(id, 60)).toMatchObject({ status: 'SUCCEEDED', attempts: 2, error: null });
  expect((await api.read('/v1/models')).items).toHaveLength(1);
});

it('gives up on a job that kills its child every time', async () => {
  const { id, child } = await stuckJob();
  let victim = child;
  for (const attempt of [1, 2, 3]) {
    await until(id, { status: 'RUNNING', attempts: attempt });
    await jobOf(id, 0.3);
    process.kill(victim, 'SIGKILL');
    await expectGone(victim);
    if (attempt < 3) victim = await freezeChild();
  }
  expect(await jobOf(id, 60)).toMatchObject({
    status: 'FAILED',
    attempts: 3,
    error: { code: 'COMPUTE_CRASHED', message: expect.stringMatching(/SIGKILL.*3 attempts/) },
  });
});

it('lets only the attempt that owns the row publish', async () => {
  const { id, child } = await stuckJob();
  // Another worker has taken the job over, and has died in its turn.
  await sql(service, 'UPDATE "Job" SET attempt = 2, "dueAt" = now() WHERE id = $1', [id]);
  process.kill(child, 'SIGCONT');
  expect(await jobOf(id, 60)).toMatchObject({ status: 'SUCCEEDED', attempts: 3 });
  expect((await api.read('/v1/models')).items).toHaveLength(1);
  await eventually(async () =>
    expect((await objectKeys(api)).filter((key) => key.includes(id))).toEqual([
      expect.stringContaining(`${id}/3/`),
    ]),
  );
});

it('runs a job that the queue never heard of', async () => {
  const { id } = await api.run({ profile: { dataset: 'homes' } });
  await sql(
    service,
    `UPDATE "Job" SET status = 'QUEUED', "resultJson" = NULL, "dueAt" = now() - interval '1 minute' WHERE id = $1`,
    [id],
  );
  expect(await jobOf(id, 60)).toMatchObject({ status: 'SUCCEEDED', attempts: 2, result: { rowCount: 60 } });
});

it('works on what its references meant at submission, and protects them from deletion', async () => {
  const first = await api.read('/v1/datasets/homes');
  const { id, child } = await stuckJob();
  const queued = await enqueue(TRAIN);
  expect((await api.upload('homes', homes(30))).version).toBe(2);
  await api.read('/v1/datasets/homes/profile?wait=60');
  expectProblem(await api.delete('/v1/datasets/homes@1'), 409, 'IN_USE', new RegExp(id));
  expectProblem(await api.delete(`/v1/jobs/${id}`), 409, 'IN_USE');
  process.kill(child, 'SIGCONT');
  expect(await jobOf(queued, 60)).toMatchObject({
    inputs: [{ ref: 'homes', id: first.id }],
    result: { datasetId: first.id },
  });
  await api.delete(`/v1/jobs/${id}`).expect(204);
  await api.get('/v1/models/price@1').expect(200);
});

it('streams a job’s changes to a subscriber, and then ends', async () => {
  const { id, child } = await stuckJob();
  const updates = [];
  const query = 'subscription($id: ID!) { jobUpdated(id: $id) { status progress model { name } } }';
  for await (const { data } of api.subscribe(query, { id })) {
    if (updates.push(data.jobUpdated) === 1) process.kill(child, 'SIGCONT');
  }
  expect(updates[0]).toEqual({ status: 'RUNNING', progress: 0, model: null });
  expect(updates.at(-1)).toEqual({ status: 'SUCCEEDED', progress: 1, model: { name: 'price' } });
});

it('tells a subscriber nothing more once its key is revoked', async () => {
  const { id, child } = await stuckJob();
  const reader = await api.withRole('READ');
  const updates = reader.subscribe('subscription($id: ID!) { jobUpdated(id: $id) { status } }', { id });
  expect((await updates.next()).value.data.jobUpdated.status).toBe('RUNNING');
  await api.delete(`/v1/keys/${reader.keyId}`).expect(204);
  process.kill(child, 'SIGCONT');
  await expect(updates.next()).rejects.toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]);
  await jobOf(id, 60);
});

it('sweeps what nothing refers to, and nothing else', async () => {
  const { id } = await api.run(TRAIN);
  const kept = await objectKeys(api);
  const { body: unused } = await api.post('/v1/uploads', { files: [{ size: 1 }] }).expect(201);
  await fetch(unused.files[0].parts[0].url, { method: 'PUT', body: 'x' });
  for (const stray of [`outputs/${id}/7/left.parquet`, `uploads/upl_${'0'.repeat(32)}/0/0`]) {
    await storeOf(service).put(`projects/${api.projectId}/${stray}`, Readable.from([Buffer.from('x')]));
  }
  await eventually(async () => expect(await objectKeys(api)).toEqual(kept));
  await api.get(`/v1/uploads/${unused.id}`).expect(404);
});

it.each(['SIGTERM', 'SIGKILL'])('finishes a running job after %s and a new start', async (signal) => {
  const { id, child } = await stuckJob();
  const codes = await service.stop(signal);
  if (signal === 'SIGTERM') expect(codes).toEqual([0, 0]);
  // Once resumed, an orphaned child ends itself.
  else process.kill(child, 'SIGCONT');
  await service.start();
  if (signal === 'SIGKILL') await expireLease(service, id, 1);
  expect(await jobOf(id, 60)).toMatchObject({ status: 'SUCCEEDED', attempts: 2 });
  expect(await sql(service, 'SELECT failures FROM "Job" WHERE id = $1', [id])).toEqual([
    { failures: signal === 'SIGTERM' ? 0 : 1 },
  ]);
  expect((await api.read('/v1/models/price')).version).toBe(1);
});
