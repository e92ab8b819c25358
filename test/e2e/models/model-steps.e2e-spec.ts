import { Client, expectProblem } from '../../support/client.js';
import { csv, homes, PRICE_MODEL } from '../../support/tables.js';

// y is exactly 3 × minutes + 5 × x, and x is the mean of its team wherever it is missing.
const TEAM_X = { a: 2, b: 10 };
const trips = csv(
  ['duration', 'team', 'x', 'unused', 'y'],
  Array.from({ length: 80 }, (_unused, n) => {
    const [minutes, team] = [5 + ((n * 7) % 50), n % 2 ? 'a' : 'b'];
    return [`PT${minutes}M`, team, n % 9 === 0 ? '' : TEAM_X[team], n % 4, 3 * minutes + 5 * TEAM_X[team]];
  }),
);
const TRIP_MODEL = {
  dataset: 'trips',
  name: 'trip',
  target: 'y',
  algorithm: 'LINEAR_REGRESSION',
  features: ['minutes', 'x'],
  steps: [
    { parseDuration: { column: 'duration', as: 'seconds' } },
    { derive: { name: 'minutes', expression: 'seconds / 60' } },
    { fillMissing: { column: 'x', strategy: 'MEAN', groupBy: ['team'] } },
    { filter: { where: 'y < 190' } },
  ],
};

let api;
beforeAll(async () => {
  api = await Client.ofNewProject();
  await api.upload('trips', trips);
});

it('replays a model’s steps on raw rows, online and in a batch, and removes none', async () => {
  const { result: model } = await api.run({ train: TRIP_MODEL });
  expect(model.features).toEqual(['duration', 'team', 'x']);
  expect([
    model.metrics.test.rowCount,
    model.metrics.train.rowCount + model.steps[3].droppedRowCount,
  ]).toEqual([16, 64]);
  expect(model.steps[3].droppedRowCount).toBeGreaterThan(0);

  const rows = [
    { duration: 'PT2H', team: 'b', x: null },
    { duration: 'PT1M', team: 'a', x: 0.5 },
  ];
  const expected = [410, 5.5].map((value) => expect.closeTo(value, 7));
  const predict = (some) => api.post('/v1/models/trip/predict', { rows: some });
  expect((await predict(rows).expect(200)).body.predictions.map((one) => one.prediction)).toEqual(expected);
  await api.upload('new', 'team,duration,x\nb,PT2H,\na,PT1M,0.5\n');
  const { result } = await api.run({ predict: { model: 'trip', dataset: 'new' } });
  expect(result.rows).toEqual(rows.map((row, index) => ({ ...row, prediction: expected[index] })));

  expectProblem(await predict([{ duration: 'PT1M', x: 1 }]), 422, 'MISSING_COLUMN', /"team"/);
  expectProblem(await predict([{ ...rows[0], duration: 'soon' }]), 422, 'INVALID_VALUE', /"soon"/);
  expectProblem(await predict([{ ...rows[0], x: 'many' }]), 422, 'INVALID_VALUE', /"x".*"many"/);
  expectProblem(await api.get('/v1/models/trip/export?format=onnx'), 422, 'NOT_EXPORTABLE', /parseDuration/);
});

it('carries its code book, which may then be deleted', async () => {
  await api.upload('book', '{"team": {"a": "north", "b": "south"}}');
  const steps = [{ decode: { column: 'team', codeBook: 'book', as: 'side' } }];
  await api.run({
    train: {
      dataset: 'trips',
      name: 'side',
      target: 'x',
      features: ['side'],
      algorithm: 'LINEAR_REGRESSION',
      steps,
    },
  });
  await api.delete('/v1/datasets/book').expect(204);
  const { body } = await api.post('/v1/models/side/predict', { rows: [{ team: 'b' }] }).expect(200);
  expect(body).toMatchObject({ predictions: [{ prediction: expect.closeTo(10, 9) }], warnings: [] });
});

it.each([
  [[{ aggregate: { groupBy: ['y'], metrics: [{ fn: 'COUNT' }] } }], /steps\[0\]\.aggregate/],
  [[{ derive: { name: 'y', expression: 'y * 2' } }], /target "y"/],
  [
    [{ derive: { name: 'half', expression: 'Y / 2' } }, { rename: { column: 'half', as: 'hint' } }],
    /"hint" is made from the target/,
  ],
  [[{ fillMissing: { column: 'x', strategy: 'MEAN', groupBy: ['y'] } }], /"x" is made from the target/],
])('refuses %j at submission', async (steps, detail) => {
  expectProblem(
    await api.post('/v1/jobs', { train: { dataset: 'trips', target: 'y', steps } }),
    422,
    'INVALID_PARAMETER',
    detail,
  );
});

describe('nothing leaks', () => {
  const COUNT = 40;
  const validation = { testFraction: 0.25, seed: 7 };
  const table = (x) =>
    csv(
      ['x', 'y'],
      Array.from({ length: COUNT }, (_unused, n) => [x(n), n + 0.5]),
    );

  it('from the test rows into the model', async () => {
    const train = async (x) => {
      await api.upload('t', table(x));
      const steps = [
        { fillMissing: { column: 'x', strategy: 'MEAN' } },
        { outliers: { columns: ['x'], method: 'Z_SCORE', threshold: 1.5, action: 'REMOVE' } },
      ];
      return (
        await api.run({
          train: {
            dataset: 't',
            target: 'y',
            algorithm: 'LINEAR_REGRESSION',
            features: ['x'],
            steps,
            validation,
          },
        })
      ).result;
    };
    const usual = (n) => (n % 5 === 0 ? '' : n + Math.sin(n));
    const clean = await train(usual);
    const heldOut = clean.metrics.test.residuals.sample.map((point) => Math.floor(point.actual));
    expect(heldOut).toHaveLength(10);

    const poisoned = await train((n) => (heldOut.includes(n) ? 1e9 : usual(n)));
    expect([poisoned.coefficients, poisoned.steps, poisoned.metrics.train]).toEqual([
      clean.coefficients,
      clean.steps,
      clean.metrics.train,
    ]);
    // The outlier step saw none of them, and removed none of them.
    expect(poisoned.metrics.test).toMatchObject({ rowCount: 10 });
    expect(poisoned.metrics.test.rmse).toBeGreaterThan(1e8);
  });

  it('from a fold into what is learned for it', async () => {
    // Each row has a key of its own, and the keys sort as y does. Indexed on all rows they would give y away.
    await api.upload(
      'keys',
      table((n) => `k${String(n).padStart(2, '0')}`),
    );
    const steps = [{ indexStrings: { column: 'x' } }];
    const train = {
      dataset: 'keys',
      target: 'y',
      algorithm: 'LINEAR_REGRESSION',
      features: ['x'],
      validation: { testFraction: 0, folds: 4 },
    };
    const { metrics } = (await api.run({ train: { ...train, steps } })).result;
    expect(metrics.train.r2).toBeCloseTo(1, 9);
    expect(metrics.crossValidation.r2).toBeLessThanOrEqual(0);

    await api.run({ transform: { dataset: 'keys', saveAs: 'indexed', steps } });
    expect(
      (await api.run({ train: { ...train, dataset: 'indexed' } })).result.metrics.crossValidation.r2,
    ).toBeCloseTo(1, 9);
  });
});

it('gives the same model with a step that changes nothing', async () => {
  await api.upload('homes', homes());
  const train = async (steps) =>
    (await api.run({ train: { ...PRICE_MODEL, target: 'sold', algorithm: 'LOGISTIC_REGRESSION', steps } }))
      .result;
  const [plain, stepped] = [await train(undefined), await train([{ filter: { where: 'true' } }])];
  expect([stepped.coefficients, stepped.metrics]).toEqual([plain.coefficients, plain.metrics]);
});
