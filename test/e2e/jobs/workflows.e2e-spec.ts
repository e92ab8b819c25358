import { Client, eventually, expectProblem } from '../../support/client.js';
import { sql } from '../../support/internals.js';
import { launch, startService } from '../../support/service.js';
import { csv, ENDLESS, homes, PRICE_MODEL } from '../../support/tables.js';

const CLEAN = {
  transform: { dataset: 'homes', saveAs: 'clean', steps: [{ filter: { where: 'area > 30' } }] },
};
const TRAIN = { train: { ...PRICE_MODEL, dataset: 'clean', name: 'price' } };
const PREDICT = { predict: { model: 'price', dataset: 'homes', saveAs: 'priced' } };
const COUNT = { query: { sql: 'SELECT count(*) AS n FROM t', tables: [{ alias: 't', dataset: 'homes' }] } };

let api;
beforeEach(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes());
});

const runAll = async (jobs) => (await api.post('/v1/workflows?wait=60', { jobs }).expect(200)).body;
const statuses = (workflow) => workflow.jobs.map((job) => job.status);

describe('a workflow', () => {
  it('gives each job the very outputs of the earlier ones', async () => {
    // The name would otherwise mean this promoted version.
    await api.run({ train: { ...PRICE_MODEL, name: 'price' } });
    await api.post('/v1/models/price/promote').expect(200);
    const workflow = await runAll([CLEAN, TRAIN, PREDICT]);
    expect(workflow).toMatchObject({
      status: 'SUCCEEDED',
      trigger: 'MANUAL',
      jobs: [{ dependsOn: [] }, { dependsOn: [0] }, { dependsOn: [1] }],
    });
    const [clean, train, predict] = workflow.jobs;
    expect((await api.read('/v1/models/price@2')).datasetId).toBe(clean.datasetId);
    expect(await api.read(`/v1/jobs/${predict.jobId}`)).toMatchObject({
      workflowId: workflow.id,
      inputs: [{ id: train.modelId }, {}],
    });
  });

  it('lets one output feed several jobs, and one job wait for several', async () => {
    const half = (saveAs, where) => ({
      transform: { dataset: 'clean', saveAs, steps: [{ filter: { where } }] },
    });
    const whole = { transform: { dataset: 'sold', steps: [{ union: { dataset: 'unsold' } }] } };
    const workflow = await runAll([CLEAN, half('sold', 'area < 70'), half('unsold', 'area >= 70'), whole]);
    expect(workflow).toMatchObject({ status: 'SUCCEEDED', jobs: [{}, {}, {}, { dependsOn: [1, 2] }] });
    expect(await api.rows(workflow.jobs[3].datasetId)).toHaveLength((await api.rows('clean')).length);
  });

  it('stops what depends on a failure, says why, and runs the rest', async () => {
    const dropped = { transform: { ...CLEAN.transform, steps: [{ drop: { columns: ['area'] } }] } };
    const workflow = await runAll([dropped, TRAIN, PREDICT, COUNT]);
    expect([workflow.status, ...statuses(workflow)]).toEqual([
      'FAILED',
      'SUCCEEDED',
      'FAILED',
      'SKIPPED',
      'SUCCEEDED',
    ]);
    expect(workflow.jobs[2].error).toEqual({
      code: 'DEPENDENCY_FAILED',
      message: expect.stringMatching(/jobs\[1\].*"area"/),
    });
    expectProblem(
      await api.post('/v1/workflows', { jobs: [COUNT, TRAIN] }),
      422,
      'UNKNOWN_COLUMN',
      /^jobs\[1\]: .*"area"/,
    );
  });

  it('is cancelled with its jobs', async () => {
    const jobs = [{ query: { ...ENDLESS.query, saveAs: 'never' } }, { profile: { dataset: 'never' } }];
    const { body } = await api.post('/v1/workflows', { jobs }).expect(202);
    expectProblem(await api.delete(`/v1/workflows/${body.id}`), 409, 'IN_USE');
    const { body: cancelled } = await api.post(`/v1/workflows/${body.id}/cancel`).expect(200);
    expect([cancelled.status, ...statuses(cancelled)]).toEqual(['CANCELLED', 'CANCELLED', 'CANCELLED']);
    expect((await api.read(`/v1/jobs/${body.jobs[0].jobId}`)).status).toBe('CANCELLED');
  });

  it('promotes a retrained model only if it beats the current one', async () => {
    const retrain = async (features) => {
      const workflow = await runAll([
        { train: { ...PRICE_MODEL, name: 'price', features } },
        { promote: { model: 'price' } },
      ]);
      const { result } = await api.read(`/v1/jobs/${workflow.jobs[1].jobId}`);
      return [result.promoted, (await api.read('/v1/models/price')).version, result.evaluation?.rowCount];
    };
    await api.run({ train: { ...PRICE_MODEL, name: 'price', features: ['area'] } });
    expect(await retrain(['region'])).toEqual([false, 1, 12]);
    await api.upload('homes', homes(100));
    expect(await retrain(['area', 'region'])).toEqual([true, 3, 20]);
    expectProblem(
      await api.post('/v1/jobs', { promote: { model: 'price', metric: 'ACCURACY' } }),
      422,
      'INVALID_PARAMETER',
    );
  });
});

describe('a schedule', () => {
  const create = async (schedule, client = api) =>
    (await client.post('/v1/schedules', { name: 's', jobs: [COUNT], ...schedule }).expect(201)).body;
  const change = (fields, client = api) => client.call('patch', '/v1/schedules/s').send(fields);
  const runsOf = async ({ id }, client = api) =>
    (await client.read(`/v1/workflows?scheduleId=${id}&limit=100`)).items.reverse();
  const until = (schedule, count, client = api) =>
    eventually(async () => {
      const runs = await runsOf(schedule, client);
      expect(runs.filter((run) => run.endedAt).length).toBeGreaterThanOrEqual(count);
      return runs;
    });

  afterEach(() => api.delete('/v1/schedules/s'));

  it('is made, changed, paused, run at once and deleted', async () => {
    const schedule = await create({ cron: '30 6 1 1 *', timezone: 'Asia/Kolkata' });
    expect(schedule.nextRuns).toEqual(Array(5).fill(expect.stringMatching(/-01-01T01:00:00.000Z$/)));
    expect((await change({ paused: true, timezone: 'UTC' }).expect(200)).body).toMatchObject({
      cron: '30 6 1 1 *',
      paused: true,
      nextRuns: [],
    });
    expect((await api.post('/v1/schedules/s/run?wait=60').expect(200)).body).toMatchObject({
      status: 'SUCCEEDED',
      scheduleId: schedule.id,
    });
    expect(await api.data('{ schedule(ref: "s") { runs { nodes { trigger } } } }')).toEqual({
      schedule: { runs: { nodes: [{ trigger: 'MANUAL' }] } },
    });
    expectProblem(
      await api.post('/v1/schedules', { name: 's', cron: '@daily', jobs: [COUNT] }),
      409,
      'ALREADY_EXISTS',
    );
    await api.delete('/v1/schedules/s').expect(204);
    await api.get('/v1/schedules/s').expect(404);
  });

  it.each([
    [{ cron: '61 * * * *' }, /^cron/],
    [{ cron: '5' }, /five fields/],
    [{ cron: '0 0 30 2 *' }, /^cron/],
    [{ cron: '@daily', timezone: 'Mars/Olympus' }, /^timezone/],
    [{}, /either cron or onNewVersionOf/],
    [{ onNewVersionOf: 'clean', jobs: [CLEAN] }, /each run would start the next/],
  ])('refuses %j', async (fields, detail) => {
    expectProblem(
      await api.post('/v1/schedules', { name: 's', jobs: [COUNT], ...fields }),
      400,
      'INVALID_REQUEST',
      detail,
    );
  });

  it('skips a tick while its last run is going', async () => {
    const schedule = await create({ cron: '* * * * * *', jobs: [ENDLESS] });
    const [first, second] = await until(schedule, 1);
    await change({ paused: true }).expect(200);
    await api.post(`/v1/workflows/${first.id}/cancel`).expect(200);
    expect([first.status, second.status]).toEqual(['RUNNING', 'SKIPPED']);
  });

  it('runs for each new version of a dataset, and not for the one that is there', async () => {
    const schedule = await create({ onNewVersionOf: 'homes' });
    await api.upload('homes', csv(['a', 'b'], [[1, 2]]));
    const runs = await until(schedule, 1);
    expect(runs).toMatchObject([{ trigger: 'NEW_VERSION', status: 'SUCCEEDED' }]);
    expect(await api.rows(runs[0].jobs[0].datasetId)).toEqual([{ n: 1 }]);
  });

  it('runs once a tick with several processes, and once for all the ticks that it missed', async () => {
    const service = await startService();
    const extra = launch('worker', service.env);
    try {
      await extra.ready;
      const own = await Client.ofNewProject(service);
      await own.upload('homes', homes());
      const ticking = await create({ cron: '* * * * * *' }, own);
      const seconds = (await until(ticking, 5, own)).map((run) => run.createdAt.slice(0, 19));
      expect(new Set(seconds).size).toBe(seconds.length);
      await own.delete('/v1/schedules/s').expect(204);

      const yearly = await create({ cron: '0 0 1 1 *' }, own);
      await sql(service, `UPDATE "Schedule" SET "nextRunAt" = now() - interval '3 years'`);
      await until(yearly, 1, own);
      await own.run(COUNT);
      expect(await runsOf(yearly, own)).toMatchObject([{ trigger: 'CRON', status: 'SUCCEEDED' }]);
      expect(await sql(service, 'SELECT "nextRunAt" > now() AS ahead FROM "Schedule"')).toEqual([
        { ahead: true },
      ]);
    } finally {
      await extra.stop();
      await service.remove();
    }
  });
});
