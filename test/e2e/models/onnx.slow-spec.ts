import { expectSamePredictions, runOnnx } from '../../../libs/ml/test/support/onnx-runtime.js';
import { Client, expectProblem } from '../../support/client.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

const EXPORT = '/v1/models/m/export?format=onnx';
const ROWS = [
  { area: 80, region: 'coast' },
  { area: 25.5, region: 'inland' },
  { area: null, region: null },
  { area: 500, region: 'moon' },
];

let api;
beforeAll(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes(200));
});

const train = (fields) => api.run({ train: { ...PRICE_MODEL, name: 'm', ...fields } });

async function expectParity() {
  const { body } = await api.post('/v1/models/m/predict', { rows: ROWS }).expect(200);
  expectSamePredictions(await runOnnx(await api.download(EXPORT), ROWS), body.predictions);
}

it.each([
  ['LINEAR_REGRESSION', 'price'],
  ['LOGISTIC_REGRESSION', 'sold'],
  ['DECISION_TREE', 'sold'],
  ['RANDOM_FOREST', 'price'],
  ['GRADIENT_BOOSTING', 'sold'],
  ['KMEANS', undefined],
  ['PCA', undefined],
  ['ISOLATION_FOREST', undefined],
])('exports %s, which predicts the same in ONNX Runtime', async (algorithm, target) => {
  await train({ algorithm, target });
  await expectParity();
});

it('exports a model with its simple steps', async () => {
  const steps = [
    { filter: { where: 'area < 100' } },
    { rename: { column: 'area', as: 'size' } },
    { fillMissing: { column: 'size', value: 33 } },
  ];
  await train({ steps, features: ['size', 'region'] });
  await expectParity();
});

it('says which step cannot be exported', async () => {
  await train({
    steps: [{ filter: { where: 'area < 100' } }, { derive: { name: 'side', expression: 'sqrt(area)' } }],
    features: ['side'],
  });
  expectProblem(await api.get(EXPORT), 422, 'NOT_EXPORTABLE', /steps\[1\]\.derive.*transform job/);
});
