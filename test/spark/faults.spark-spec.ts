import { eventually } from '../support/client.js';
import { objectKeys } from '../support/internals.js';
import { startRelay } from '../support/relay.js';
import { startService } from '../support/service.js';
import { readSparkApi } from './cluster.js';
import { cluster, ended, grant, projectWithSpark } from './support.js';

/** One row for each task, each of which sleeps. */
const slow = (taskCount, ms) => ({
  query: {
    sql: `SELECT id, reflect('java.lang.Thread', 'sleep', ${ms}L + id * 0) AS slept FROM range(0, ${taskCount}, 1, ${taskCount})`,
    tables: [],
    engine: 'SPARK',
  },
});
const LOCAL = { query: { sql: 'SELECT 1 AS x', tables: [] } };

let relay, service, api;
const submit = async (spec, options = '') => (await api.post(`/v1/jobs${options}`, spec).expect(202)).body;
const runningOnSpark = async ({ id }) =>
  (await readSparkApi(cluster(), 'jobs?status=running')).filter(({ jobTags }) =>
    jobTags.some((tag) => tag.includes(id)),
  );
const untilBusy = (job) =>
  eventually(async () => expect((await runningOnSpark(job))[0].numCompletedTasks).toBeGreaterThan(1));
const untilIdle = (job) =>
  eventually(async () => expect(await runningOnSpark(job)).toEqual([]), { timeoutMs: 30_000 });
const keysOf = async ({ id }) => (await objectKeys(api)).filter((key) => key.includes(id));
const idsOf = async ({ datasetId }) => (await api.rows(datasetId)).map(({ id }) => id);
const range = (length) => Array.from({ length }, (_unused, at) => at);

beforeAll(async () => {
  relay = await startRelay(cluster().url);
  service = await startService({
    ASSAY_SPARK_URL: `${relay.url}/;token=${cluster().token}`,
    ASSAY_JOB_MAX_ATTEMPTS: '3',
    ASSAY_WORKER_CONCURRENCY: '1',
    ASSAY_SWEEP_INTERVAL_SECONDS: '2',
    ASSAY_MERGE_AFTER_SECONDS: '3600',
  });
  api = await projectWithSpark(service);
  // A new cluster's first job takes many times as long as the next.
  await ended(api, await submit(slow(4, 1)));
});
afterAll(() => service.remove());

it('shows progress, and a cancel ends the job in Spark', async () => {
  const job = await submit(slow(2000, 500));
  await eventually(async () => expect((await api.read(`/v1/jobs/${job.id}`)).progress).toBeGreaterThan(0));
  expect(await runningOnSpark(job)).toHaveLength(1);
  await api.post(`/v1/jobs/${job.id}/cancel`).expect(200);
  await untilIdle(job);
  expect(await ended(api, job)).toMatchObject({ status: 'CANCELLED', datasetId: null });
  await eventually(async () => expect(await keysOf(job)).toEqual([]));
});

it('ends the job in Spark at its time limit', async () => {
  const job = await submit(slow(2000, 500), '?timeLimitSeconds=15');
  await untilBusy(job);
  expect((await ended(api, job)).error.code).toBe('TIME_LIMIT');
  await untilIdle(job);
});

it('resumes the work after a broken connection', async () => {
  const job = await submit(slow(6, 1500));
  await untilBusy(job);
  relay.cut();
  relay.restore();
  const done = await ended(api, job);
  expect(done).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
  expect(await idsOf(done)).toEqual(range(6));
});

it('retries after a longer outage, and publishes the rows once', async () => {
  const job = await submit(slow(6, 1000));
  await untilBusy(job);
  relay.cut();
  await eventually(async () => expect((await api.read(`/v1/jobs/${job.id}`)).status).toBe('QUEUED')).finally(
    () => relay.restore(),
  );
  const done = await ended(api, job);
  expect(done.attempts).toBeGreaterThan(1);
  expect(await idsOf(done)).toEqual(range(6));
  const published = expect.stringMatching(new RegExp(`${job.id}/${done.attempts}/.*\\.parquet$`));
  await eventually(async () => expect(await keysOf(job)).toEqual(range(6).map(() => published)));
});

it('stops the work that a killed worker of Assay’s left running', async () => {
  const job = await submit(slow(2000, 500));
  await untilBusy(job);
  const [{ jobId: first }] = await runningOnSpark(job);
  await service.stop('SIGKILL');
  await service.start();
  await eventually(async () =>
    expect((await readSparkApi(cluster(), `jobs/${first}`)).status).toBe('FAILED'),
  );
  await untilBusy(job);
  await api.post(`/v1/jobs/${job.id}/cancel`).expect(200);
  await untilIdle(job);
});

it('fails its own jobs clearly while the cluster is down, and no others', async () => {
  relay.cut();
  try {
    const job = await submit(slow(1, 1));
    await api.run(LOCAL);
    await api.get('/readyz').expect(200);
    expect((await ended(api, job)).error).toEqual({
      code: 'SPARK_UNAVAILABLE',
      message: 'The Spark cluster cannot be reached, or stopped responding. Gave up after 3 attempts.',
    });
  } finally {
    relay.restore();
  }
});

it('notices a frozen cluster, runs other jobs meanwhile, and checks the grant again', async () => {
  const job = await submit(slow(12, 500));
  await untilBusy(job);
  process.kill(cluster().serverPid, 'SIGSTOP');
  try {
    await api.run({ query: { ...LOCAL.query, sql: 'SELECT 2' } });
    expect(await api.read(`/v1/jobs/${job.id}`)).toMatchObject({ status: 'RUNNING', attempts: 1 });
    await grant(api, false);
    expect(await ended(api, job)).toMatchObject({ attempts: 2, error: { code: 'FORBIDDEN' } });
  } finally {
    process.kill(cluster().serverPid, 'SIGCONT');
    await grant(api);
  }
  await untilIdle(job);
});

it('survives the death of one of Spark’s workers', async () => {
  const job = await submit(slow(8, 1000));
  await untilBusy(job);
  process.kill(-cluster().workerPids[0], 'SIGKILL');
  const done = await ended(api, job);
  expect(done).toMatchObject({ status: 'SUCCEEDED', attempts: 1 });
  expect(await idsOf(done)).toEqual(range(8));
  expect((await readSparkApi(cluster(), 'allexecutors')).filter(({ isActive }) => !isActive)).toHaveLength(1);
});
