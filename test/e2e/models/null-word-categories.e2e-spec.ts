import { Client } from '../../support/client.js';
import { csv } from '../../support/tables.js';

// Each category has a price of its own, so a prediction shows which one the model took a value for.
const REGIONS = ['Europe', 'Europe', 'Asia', 'NA'];
const PRICE = { Europe: 10, Asia: 20, NA: 30 };
const SCORED = 'region,x,price\nNA,0.5,30\nEurope,NA,10\nAsia,0.2,20\n,0.1,10\n';
const closeTo = (prices) => prices.map((price) => expect.closeTo(price, 3));
const READ_AS_MISSING = {
  code: 'CATEGORY_READ_AS_MISSING',
  message: expect.stringMatching(/"region", "NA" was read as missing.*STRING.*columnTypes/),
};

let api;
const train = (name, dataset, more = {}) =>
  api.run({ train: { name, dataset, target: 'price', algorithm: 'LINEAR_REGRESSION', ...more } });
const trainingFile = (spell) =>
  csv(
    ['region', 'x', 'price'],
    Array.from({ length: 80 }, (_unused, at) => [
      spell(REGIONS[at % 4]),
      (at % 7) / 10,
      PRICE[REGIONS[at % 4]],
    ]),
  );
const predict = async (model, dataset) => {
  const { datasetId, result } = await api.run({ predict: { model, dataset } });
  const { warnings } = await api.read(`/v1/datasets/${datasetId}`);
  return {
    prices: result.rows.map((row) => row.prediction),
    warnings: warnings.filter(({ code }) => code !== 'MISSING_VALUES'),
  };
};

beforeAll(async () => {
  api = await Client.ofNewProject();
  await api.upload('train', trainingFile(String));
  await train('plain', 'train');
  await train('filled', 'train', { steps: [{ fillMissing: { column: 'region', value: 'Europe' } }] });
  await api.upload('new', SCORED);
  expect((await api.rows('new'))[0].region).toBeNull();
});

it.each(['plain', 'filled'])(
  'gives the %s model its category NA, and leaves an empty cell missing',
  async (model) => {
    expect(await predict(model, 'new')).toEqual({ prices: closeTo([30, 10, 20, 10]), warnings: [] });
    const { result } = await api.run({ evaluate: { models: [model], dataset: 'new' } });
    expect(result.models[0].metrics.rmse).toBeCloseTo(0, 3);
  },
);

it.each([
  ['a column of numbers', { Europe: '1', Asia: '2x', NA: 'NA' }, 'region,x\nNA,0.5\n1,0.2\n', [30, 10]],
  [
    'a column with nothing else',
    { Europe: 'Europe', Asia: 'Asia', NA: 'null' },
    'region,x\nnull,0.5\nnull,null\n',
    [30, 30],
  ],
])('finds the category in %s', async (_what, spellings, file, prices) => {
  await api.upload(
    'spelt',
    trainingFile((region) => spellings[region]),
  );
  await train('spelt', 'spelt');
  await api.upload('scored', file);
  expect(await predict('spelt', 'scored')).toEqual({ prices: closeTo(prices), warnings: [] });
});

it('leaves the word missing for a model that does not know it, even beside one that does', async () => {
  await api.upload(
    'america',
    trainingFile((region) => region.replace('NA', 'America')),
  );
  await train('america', 'america');
  expect(await predict('america', 'new')).toEqual({ prices: closeTo([10, 10, 20, 10]), warnings: [] });
  const { result } = await api.run({ evaluate: { models: ['plain', 'america'], dataset: 'new' } });
  expect(result.models.map(({ metrics }) => metrics.rmse)).toEqual(closeTo([0, 10]));
  expect(result.warnings.map(({ code }) => code)).not.toContain('UNSEEN_CATEGORY');
});

it('counts the rows of a class NA in an evaluation', async () => {
  await train('region', 'train', { target: 'region', features: ['price'], algorithm: 'DECISION_TREE' });
  const { result } = await api.run({ evaluate: { models: ['region'], dataset: 'new' } });
  expect(result).toMatchObject({ rowCount: 3, models: [{ metrics: { accuracy: 1 } }] });
});

it('warns if the model’s steps hide its categories', async () => {
  await train('derived', 'train', { steps: [{ derive: { name: 'region', expression: "'in ' || region" } }] });
  expect((await predict('derived', 'new')).warnings).toEqual([READ_AS_MISSING]);
});

it('warns if the upload is gone', async () => {
  const { uploadIds } = await api.upload('gone', `${SCORED}Asia,0.3,20\n`);
  await api.delete(`/v1/uploads/${uploadIds[0]}`).expect(204);
  expect((await predict('plain', 'gone')).warnings).toEqual([READ_AS_MISSING]);
  const { result } = await api.run({ evaluate: { models: ['plain'], dataset: 'gone' } });
  expect(result.warnings).toContainEqual(READ_AS_MISSING);
});
