import { Client, expectProblem } from '../../support/client.js';
import { objectKeys } from '../../support/internals.js';
import { csv, homes, PRICE_MODEL } from '../../support/tables.js';

let api;
const predict = (model, rows) => api.post(`/v1/models/${model}/predict`, { rows });

beforeAll(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes());
  await api.run({ train: { ...PRICE_MODEL, name: 'price' } });
  await api.run({
    train: {
      dataset: 'homes',
      name: 'sold',
      target: 'sold',
      features: ['price'],
      algorithm: 'LOGISTIC_REGRESSION',
    },
  });
});

describe('online prediction', () => {
  it.each([1, 500])('predicts %i raw rows', async (count) => {
    const rows = Array.from({ length: count }, (_unused, area) => ({
      area,
      region: 'coast',
      unrelated: 'x',
    }));
    const { body } = await predict('price', rows).expect(200);
    expect(body.predictions.map((item) => item.prediction)).toEqual(
      rows.map(({ area }) => expect.closeTo(40 + 2 * area, 8)),
    );
    expect(body.warnings).toEqual([]);
  });

  it('returns the original labels, the same over GraphQL', async () => {
    const { body } = await predict('sold', [{ price: 60 }, { price: 280 }]).expect(200);
    expect(body.predictions.map((item) => item.prediction)).toEqual(['yes', 'no']);
    const [no, yes] = body.predictions[0].probabilities;
    expect([no.label, yes.label, no.probability + yes.probability]).toEqual([
      'no',
      'yes',
      expect.closeTo(1, 12),
    ]);
    const fields =
      '{ predictions { prediction probabilities { label probability } outputs { __typename } explanation { __typename } } warnings { code message } }';
    expect(await api.data(`{ predict(model: "sold", rows: [{price: 60}, {price: 280}]) ${fields} }`)).toEqual(
      { predict: body },
    );
  });

  it('predicts and warns for a null and for an unseen category', async () => {
    const { body } = await predict('price', [{ area: null, region: 'moon' }]).expect(200);
    expect(body.predictions[0].prediction).toEqual(expect.any(Number));
    expect(body.warnings.map((warning) => warning.message)).toEqual(
      expect.arrayContaining([expect.stringContaining('area'), expect.stringContaining('region')]),
    );
  });

  it.each([1, 50])('names an absent feature, and a value that is no number, among %i rows', async (count) => {
    expectProblem(await predict('price', Array(count).fill({ area: 1 })), 422, 'MISSING_COLUMN', /"region"/);
    expectProblem(
      await predict('price', Array(count).fill({ area: 'big', region: 'coast' })),
      422,
      'INVALID_VALUE',
      /"area"/,
    );
    expectProblem(await predict('price', Array(count).fill([1])), 400, 'INVALID_REQUEST', /rows\[0\]/);
  });
});

describe('batch prediction', () => {
  it('stores every row in order, and shows the first 1,000', async () => {
    const areas = Array.from({ length: 140_000 }, (_unused, index) => (index * 31) % 997);
    const input = await api.upload(
      'many',
      csv(
        ['area', 'region'],
        areas.map((area) => [area, 'inland']),
      ),
    );
    const job = await api.run({ predict: { model: 'price', dataset: 'many' } });
    expect(job.result.rowCount).toBe(areas.length);
    expect(job.result.rows).toHaveLength(1000);
    const lines = String(await api.download(`/v1/datasets/${job.datasetId}/export`))
      .trim()
      .split('\n');
    expect(lines.shift()).toBe('area,region,prediction');
    expect(lines.map((line) => Math.round(Number(line.split(',')[2])))).toEqual(
      areas.map((area) => 10 + 2 * area),
    );
    const model = await api.read('/v1/models/price');
    expect(await api.read(`/v1/datasets/${job.datasetId}`)).toMatchObject({
      name: null,
      jobId: job.id,
      inputIds: [model.id, input.id],
    });
  });

  it('keeps a column that is called prediction already', async () => {
    await api.upload('clash', 'price,Prediction\n60,mine\n');
    const job = await api.run({ predict: { model: 'sold', dataset: 'clash', saveAs: 'clash' } });
    expect(job.result.rows).toEqual([
      {
        price: 60,
        Prediction: 'mine',
        prediction_2: 'yes',
        probability_no: expect.any(Number),
        probability_yes: expect.any(Number),
      },
    ]);
    expect(await api.read('/v1/datasets/clash')).toMatchObject({
      version: 2,
      warnings: [{ code: 'COLUMN_RENAMED' }],
    });
  });
});

describe('bad input', () => {
  it.each([
    [
      { train: { dataset: 'homes', target: 'prize' } },
      422,
      'UNKNOWN_COLUMN',
      /"prize".*Did you mean "price"/,
    ],
    [{ train: { ...PRICE_MODEL, features: ['Area'] } }, 422, 'UNKNOWN_COLUMN', /Did you mean "area"/],
    [{ train: { ...PRICE_MODEL, target: 'sold' } }, 422, 'WRONG_COLUMN_TYPE', /"sold"/],
    [
      { train: { ...PRICE_MODEL, validation: { testFraction: 1 } } },
      400,
      'INVALID_REQUEST',
      /testFraction.*got 1/,
    ],
    [
      { train: { ...PRICE_MODEL, feature: ['area'] } },
      400,
      'INVALID_REQUEST',
      /"feature".*Did you mean "features"/,
    ],
    [{ train: { dataset: 'nowhere', target: 'x' } }, 404, 'NOT_FOUND', /"nowhere"/],
    [{ train: PRICE_MODEL, profile: { dataset: 'homes' } }, 400, 'INVALID_REQUEST', /exactly one/],
    [{}, 400, 'INVALID_REQUEST', /exactly one/],
  ])('refuses %j at submission, with the same code over GraphQL', async (spec, status, code, detail) => {
    const newest = (await api.read('/v1/jobs?limit=1')).items[0].id;
    expectProblem(await api.post('/v1/jobs', spec), status, code, detail);
    const { body } = await api.graphql('mutation($spec: JobSpec!) { submitJob(spec: $spec) { id } }', {
      spec,
    });
    expect(body.errors[0].extensions.code).toBe(code);
    expect((await api.read('/v1/jobs?limit=1')).items[0].id).toBe(newest);
  });

  it('refuses too few rows, and a dataset without the model’s features, at submission', async () => {
    await api.upload('tiny', 'x,y\n1.5,2.5\n');
    expectProblem(
      await api.post('/v1/jobs', { train: { dataset: 'tiny', target: 'y' } }),
      422,
      'TOO_FEW_ROWS',
    );
    expectProblem(
      await api.post('/v1/jobs', { predict: { model: 'price', dataset: 'tiny' } }),
      422,
      'MISSING_COLUMN',
      /"area".*"region"/,
    );
  });

  it('fails a job on one class without a retry, and keeps nothing of it', async () => {
    await api.upload(
      'same',
      csv(
        ['x', 'y'],
        Array.from({ length: 20 }, (_unused, x) => [x / 3, 'cat']),
      ),
    );
    const before = await objectKeys(api);
    const job = await api.submit({ train: { dataset: 'same', target: 'y', name: 'never' } });
    expect(job).toMatchObject({
      status: 'FAILED',
      attempts: 1,
      modelId: null,
      result: null,
      error: { code: 'SINGLE_CLASS' },
    });
    await api.get('/v1/models/never').expect(404);
    expect(await objectKeys(api)).toEqual(before);
  });

  it('says why a body cannot be read', async () => {
    expectProblem(
      await api.call('post', '/v1/jobs').type('json').send('{"train":'),
      400,
      'INVALID_REQUEST',
      /cannot be read/,
    );
    expectProblem(await api.post('/v1/jobs'), 400, 'INVALID_REQUEST', /exactly one/);
    expectProblem(await api.post('/v1/jobs', { text: 'x'.repeat(17 * 2 ** 20) }), 413, 'TOO_LARGE');
    expectProblem(await api.get('/v1/nothing'), 404, 'NOT_FOUND', /no route/);
    expectProblem(await api.get('/v1/jobs/%E0%A4%A'), 400, 'INVALID_REQUEST');
  });
});

it('keeps a model whose dataset is deleted, and forgets a deleted model', async () => {
  await api.upload('brief', homes());
  const { modelId } = await api.run({ train: { ...PRICE_MODEL, dataset: 'brief' } });
  await api.delete('/v1/datasets/brief').expect(204);
  await predict(modelId, [{ area: 1, region: 'coast' }]).expect(200);
  await api.delete(`/v1/models/${modelId}`).expect(204);
  expectProblem(await predict(modelId, [{ area: 1, region: 'coast' }]), 404, 'NOT_FOUND');
});
