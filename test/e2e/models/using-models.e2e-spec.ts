import { Client, expectProblem } from '../../support/client.js';
import { csv, homes, PRICE_MODEL } from '../../support/tables.js';

const ROW = { area: 80, region: 'coast' };

let api;
beforeEach(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes(200));
});

it('promotes and rolls back', async () => {
  const train = (seed) => api.run({ train: { ...PRICE_MODEL, name: 'm', validation: { seed } } });
  const served = async () => (await api.read('/v1/models/m')).version;
  for (const seed of [1, 2, 3]) await train(seed);
  expect(await api.read('/v1/models/m')).toMatchObject({ version: 3, promoted: false });
  expect((await api.post('/v1/models/m/rollback').expect(200)).body).toMatchObject({
    version: 2,
    promoted: true,
  });

  await train(4);
  expect(await served()).toBe(2);
  expect((await api.data('mutation { promoteModel(ref: "m@4") { version promoted } }')).promoteModel).toEqual(
    { version: 4, promoted: true },
  );
  await api.post('/v1/models/m@3/promote').expect(200);
  expect((await api.read('/v1/models')).items.map((model) => model.promoted)).toEqual([
    false,
    true,
    false,
    false,
  ]);
  for (const _repeat of [1, 2])
    await api.post('/v1/models/m/rollback').set('Idempotency-Key', 'once').expect(200);
  expect(await served()).toBe(4);
  await api.delete('/v1/models/m@4').expect(204);
  expect(await served()).toBe(2);

  await api.post('/v1/models/m/rollback').expect(200);
  expectProblem(await api.post('/v1/models/m/rollback'), 404, 'NOT_FOUND', /no earlier version/);
  expect(await api.read('/v1/models/m')).toMatchObject({ version: 1, promoted: true });
});

it.each(['LINEAR_REGRESSION', 'DECISION_TREE', 'RANDOM_FOREST', 'GRADIENT_BOOSTING'])(
  'explains %s with parts that add up',
  async (algorithm) => {
    const { result: model } = await api.run({ train: { ...PRICE_MODEL, name: 'm', algorithm } });
    expect(model.importances.features.map((one) => one.feature)).toEqual(['area', 'region']);
    const [{ prediction, explanation }] = (
      await api.post('/v1/models/m/predict', { rows: [ROW], explain: true }).expect(200)
    ).body.predictions;
    expect(Math.abs(prediction - 200)).toBeLessThan(15);
    expect(explanation.contributions.reduce((sum, part) => sum + part.value, explanation.base)).toBeCloseTo(
      prediction,
      8,
    );

    const { result } = await api.run({ predict: { model: 'm', dataset: 'homes', explain: true } });
    const parts = Object.entries(result.rows[0]).filter(([name]) =>
      /^(contribution_|explanation_base)/.test(name),
    );
    expect(parts.reduce((sum, [, value]) => sum + value, 0)).toBeCloseTo(result.rows[0].prediction, 8);
  },
);

it('chooses a model by itself, against a baseline', async () => {
  const { result } = await api.run({ train: { dataset: 'homes', target: 'price', exclude: ['sold'] } });
  expect(result).toMatchObject({ task: 'REGRESSION', algorithm: 'LINEAR_REGRESSION' });
  expect(result.leaderboard.length).toBeGreaterThanOrEqual(4);
  expect(result.leaderboard.at(-1)).toMatchObject({ algorithm: null });
});

it('clusters, and projects', async () => {
  await api.upload(
    'blobs',
    csv(
      ['x', 'y'],
      Array.from({ length: 60 }, (_unused, n) => [(n % 2) * 100 + Math.sin(n), (n % 2) * 50 + Math.cos(n)]),
    ),
  );
  await api.run({ train: { dataset: 'blobs', name: 'clusters', algorithm: 'KMEANS', params: { k: 2 } } });
  const clusters = (await api.run({ predict: { model: 'clusters', dataset: 'blobs' } })).result.rows.map(
    (row) => row.prediction,
  );
  expect(clusters).toEqual(clusters.map((_cluster, n) => (clusters[0] + n) % 2));
  await api.run({ train: { dataset: 'blobs', name: 'axes', algorithm: 'PCA', params: { k: 1 } } });
  const { rows } = (await api.run({ predict: { model: 'axes', dataset: 'blobs' } })).result;
  expect(Math.abs(rows[0].pc1 - rows[1].pc1)).toBeCloseTo(2 * Math.SQRT2, 0);
});

it('stores an isolation forest as a model that scores new rows', async () => {
  const job = await api.run({
    outliers: { dataset: 'homes', columns: ['area', 'price'], method: 'ISOLATION_FOREST', modelName: 'odd' },
  });
  expect(job.modelId).toBe((await api.read('/v1/models/odd')).id);
  const { body } = await api
    .post('/v1/models/odd/predict', {
      rows: [
        { area: 70, price: 150 },
        { area: 900, price: -500 },
      ],
    })
    .expect(200);
  expect(body.predictions.map((one) => one.prediction)).toEqual([false, true]);
});

it('flags outliers in a step that later steps can use', async () => {
  await api.upload(
    't',
    csv(
      ['x', 'n'],
      [1, 2, 3, 4, 5, 6, 7, 100, ''].map((x, n) => [x, n]),
    ),
  );
  const steps = [
    { outliers: { columns: ['x'], method: 'IQR' } },
    { filter: { where: 'is_outlier' } },
    { select: { columns: ['x', 'outlier_columns'] } },
  ];
  const { result } = await api.run({ transform: { dataset: 't', steps } });
  expect(result.rows).toEqual([{ x: 100, outlier_columns: ['x'] }]);
  expect(result.steps[0].outliers).toMatchObject({
    bounds: [{ lower: -4, upper: 12 }],
    incompleteRowCount: 1,
  });
});

it('finds which of a model’s columns have drifted', async () => {
  await api.run({ train: { ...PRICE_MODEL, name: 'm' } });
  await api.run({
    transform: {
      dataset: 'homes',
      saveAs: 'later',
      steps: [{ derive: { name: 'area', expression: 'area + 60' } }],
    },
  });
  const { result } = await api.run({ drift: { model: 'm', dataset: 'later' } });
  expect([result.columns.map((column) => column.name), result.driftedColumns]).toEqual([
    ['area', 'region'],
    ['area'],
  ]);
  await api.delete('/v1/datasets/homes').expect(204);
  expectProblem(
    await api.post('/v1/jobs', { drift: { model: 'm', dataset: 'later' } }),
    404,
    'NOT_FOUND',
    /reference/,
  );
});
