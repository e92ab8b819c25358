import { Client, expectProblem } from '../../support/client.js';
import { ENDLESS, homes, PRICE_MODEL } from '../../support/tables.js';
import { CLEAN, COUNT } from './support.js';

const TRAIN = { train: { ...PRICE_MODEL, dataset: 'clean', name: 'price' } };
const PREDICT = { predict: { model: 'price', dataset: 'homes', saveAs: 'priced' } };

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

  it('waits for a dataset that is read again, and gives the next job the new version', async () => {
    await api.upload('s', 'a\n1\n2\n4\n');
    const sum = { query: { sql: 'SELECT sum(a) AS total FROM t', tables: [{ alias: 't', dataset: 's' }] } };
    const workflow = await runAll([{ ingest: { dataset: 's', options: { skipFooter: 1 } } }, sum]);
    expect(workflow).toMatchObject({ status: 'SUCCEEDED', jobs: [{}, { dependsOn: [0] }] });
    expect((await api.read(`/v1/jobs/${workflow.jobs[1].jobId}`)).result.rows).toEqual([{ total: 3 }]);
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
