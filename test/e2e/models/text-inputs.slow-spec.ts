import { Client } from '../../support/client.js';
import { csv } from '../../support/tables.js';

// Each category has a price of its own, so a prediction shows which one the model took a value for.
const CATEGORIES = {
  member: ['True', 'False', 'Unknown'],
  grade: ['1.10', '2.20', 'none of them'],
  twin: ['1.1', '1.10', 'none of them'],
  agent: ['007', '008', 'M'],
  day: ['31/01/2024', '01/02/2024', 'later'],
  fee: ['"$1,200"', '$5', 'free'],
};
const NAMES = Object.keys(CATEGORIES);
const priceOf = (picks) => picks.reduce((sum, pick, at) => sum + pick * 3 ** at, 0);
const cellsOf = (picks) => picks.map((pick, at) => CATEGORIES[NAMES[at]][pick]);
const SCORED = [
  [0, 1, 1, 0, 1, 0],
  [1, 0, 1, 1, 0, 1],
];
const PRICES = SCORED.map((picks) => expect.closeTo(priceOf(picks), 3));
const STEPS = NAMES.map((name) => ({ derive: { name, expression: `'is ' || ${name}` } }));

let api;
beforeAll(async () => {
  api = await Client.ofNewProject();
  const all = Array.from({ length: 3 ** NAMES.length }, (_unused, row) =>
    NAMES.map((_name, at) => Math.floor(row / 3 ** at) % 3),
  );
  await api.upload(
    'train',
    csv(
      [...NAMES, 'price'],
      all.map((picks) => [...cellsOf(picks), priceOf(picks)]),
    ),
  );
  const train = { dataset: 'train', target: 'price', algorithm: 'LINEAR_REGRESSION' };
  await api.run({ train: { ...train, name: 'plain' } });
  await api.run({ train: { ...train, name: 'stepped', steps: STEPS } });
  const file = csv(
    [...NAMES, 'price'],
    SCORED.map((picks) => [...cellsOf(picks), priceOf(picks)]),
  );
  const { columns } = await api.upload('new', file.replaceAll(',00', ','));
  expect(columns.filter(({ type }) => type === 'STRING')).toEqual([]);
  await api.run({ transform: { dataset: 'new', steps: [], saveAs: 'copied' } });
});

const predict = async (model, dataset) => {
  const { datasetId, result } = await api.run({ predict: { model, dataset } });
  const { warnings } = await api.read(`/v1/datasets/${datasetId}`);
  return { rows: result.rows, prices: result.rows.map((row) => row.prediction), warnings };
};
const AMBIGUOUS = [{ code: 'AMBIGUOUS_CATEGORY', message: expect.stringMatching(/"twin".*"1.10"/) }];

describe.each(['plain', 'stepped'])('the %s model', (model) => {
  it('scores a file’s values as the categories that they were written as', async () => {
    const { rows, prices, warnings } = await predict(model, 'new');
    expect({ prices, warnings }).toEqual({ prices: PRICES, warnings: [] });
    expect(rows).toMatchObject(await api.rows('new'));
    const { result } = await api.run({ evaluate: { models: [model], dataset: 'new' } });
    expect(result).toMatchObject({ warnings: [], models: [{ metrics: { rmse: expect.closeTo(0, 3) } }] });
  });

  it('matches by value where there is no file, and says which value could be either of two', async () => {
    const { prices, warnings } = await predict(model, 'copied');
    expect(warnings).toEqual(AMBIGUOUS);
    const twin = /"([\d.]+)" was used/.exec(warnings[0].message)[1];
    expect(prices).toEqual(
      SCORED.map((picks) => expect.closeTo(priceOf(picks.with(2, CATEGORIES.twin.indexOf(twin))), 3)),
    );
    const { result } = await api.run({ evaluate: { models: [model], dataset: 'copied' } });
    expect(result.warnings).toEqual(AMBIGUOUS);
  });

  it('takes JSON’s booleans and numbers online', async () => {
    const rows = [
      { member: true, grade: 2.2, twin: '1.10', agent: 7, day: '01/02/2024', fee: '$1,200' },
      { member: false, grade: 1.1, twin: '1.10', agent: 8, day: '31/01/2024', fee: '$5' },
    ];
    const online = async (some) =>
      (await api.post(`/v1/models/${model}/predict`, { rows: some }).expect(200)).body;
    expect(await online(rows)).toMatchObject({
      predictions: PRICES.map((prediction) => ({ prediction })),
      warnings: [],
    });
    expect((await online([{ ...rows[0], twin: 1.1 }])).warnings).toEqual(AMBIGUOUS);
  });
});

it('finds the classes of a target that is read as BOOLEAN', async () => {
  await api.run({
    train: {
      dataset: 'train',
      target: 'member',
      features: ['grade'],
      algorithm: 'LOGISTIC_REGRESSION',
      name: 'member',
    },
  });
  for (const dataset of ['new', 'copied']) {
    const { result } = await api.run({ evaluate: { models: ['member'], dataset } });
    expect(result).toMatchObject({ rowCount: 2, unknownLabelRowCount: 0 });
  }
});

it('keeps the time and the zone of a value for a column that was trained as a DATE', async () => {
  await api.upload(
    'days',
    csv(
      ['day', 'hours'],
      Array.from({ length: 28 }, (_unused, at) => [`2024-01-${String(at + 1).padStart(2, '0')}`, at * 24]),
    ),
  );
  const steps = [{ fillMissing: { column: 'day', strategy: 'MEDIAN' } }];
  for (const more of [{}, { steps }]) {
    await api.run({
      train: { dataset: 'days', target: 'hours', algorithm: 'LINEAR_REGRESSION', name: 'hours', ...more },
    });
    const { body } = await api.post('/v1/models/hours/predict', {
      rows: [{ day: '2024-01-02T11:00:00+02:00' }],
    });
    expect(body.predictions[0].prediction).toBeCloseTo(33, 3);
  }
});
