import { columnsOf, recorded } from '../../../test/parity/recorded.js';
import { compareModels } from '../src/comparison/compare-models.js';
import { classificationMetrics } from '../src/metrics/classification-metrics.js';
import { regressionMetrics } from '../src/metrics/regression-metrics.js';
import { expectDigits } from './support/checks.js';
import { seededRandom, times } from './support/tables.js';

// Globals are slow to look up inside Jest.
const { cos, exp, log, PI, sqrt } = Math;
const reference = recorded('comparison');

/** Outputs are predicted values, or a list of probabilities for each class. */
async function scoreOutputs(truth, outputs, chunkRows) {
  const probabilities = Array.isArray(outputs[0]) ? outputs : null;
  const likeliest = (row) =>
    outputs.reduce((best, of, label) => (of[row] > outputs[best][row] ? label : best), 0);
  const predictions = probabilities ? times(truth.length, likeliest) : outputs;
  const pieces = times(Math.ceil(truth.length / chunkRows), (index) => {
    const cut = (values) => new Float64Array(values.slice(index * chunkRows, (index + 1) * chunkRows));
    return {
      target: cut(truth),
      predictions: cut(predictions),
      probabilities: probabilities?.map(cut) ?? null,
    };
  });
  const chunks = {
    async *[Symbol.asyncIterator]() {
      yield* pieces;
    },
  };
  const scored = { rowCount: truth.length, chunks };
  const metrics = await (probabilities
    ? classificationMetrics(scored, [...outputs.keys()], 2 ** 30)
    : regressionMetrics(scored));
  return { ...scored, metrics };
}

async function compare(truth, first, second, { confidence = 0.95, budgetBytes = 2 ** 30 } = {}) {
  const models = [await scoreOutputs(truth, first, 64), await scoreOutputs(truth, second, 27)];
  const differences = await compareModels(models, confidence, budgetBytes);
  return Object.fromEntries(differences.map((difference) => [difference.metric, difference]));
}

const scalars = ({ difference, lower, upper }) => [difference, lower, upper];
const binary = (scores) => [scores.map((score) => 1 - score), scores];

describe('against SciPy’s paired t-test, and scikit-learn run without each row in turn', () => {
  it('regression', async () => {
    const { truth, first, second } = columnsOf(reference.regression.table);
    const found = await compare(truth, first, second);
    for (const [metric, expected] of Object.entries(reference.regression.expected)) {
      expectDigits(scalars(found[metric]), expected, 9);
      expect(found[metric].verdict).toBe('BETTER');
    }
    const turned = Object.values(await compare(truth, second, first));
    expect(turned.map(({ verdict }) => verdict)).toEqual(['WORSE', 'WORSE', 'WORSE']);
  });

  it.each(Object.entries(reference.classification))('%s classes', async (_name, recording) => {
    const { truth } = columnsOf({ truth: recording.truth });
    const [first, second] = [recording.first, recording.second].map((model) =>
      Object.values(columnsOf(model)),
    );
    const found = await compare(truth, first, second);
    for (const [metric, expected] of Object.entries(recording.expected))
      expectDigits(scalars(found[metric]), expected, 6);
    expect(await compare(truth, first, second, { budgetBytes: 0 })).toEqual(found);
  });
});

it('does not call four wins and no loss a clear gain in accuracy, as the sign test would not', async () => {
  const truth = times(200, (row) => row % 2);
  const wrongIn = (count) => binary(truth.map((label, row) => (row < count === (label === 1) ? 0.2 : 0.8)));
  expect((await compare(truth, wrongIn(4), wrongIn(0))).ACCURACY).toMatchObject({
    difference: expect.closeTo(0.02, 12),
    verdict: 'NO_CLEAR_DIFFERENCE',
  });
  expect((await compare(truth, wrongIn(8), wrongIn(0))).ACCURACY.verdict).toBe('BETTER');
});

it('gives no interval where rows are too few, and finds no clear difference in rounding error', async () => {
  const none = { lower: null, upper: null, verdict: 'NO_CLEAR_DIFFERENCE' };
  expect((await compare([1, 2], [5, 6], [1, 2])).MAE).toMatchObject({ difference: -4, ...none });
  const rare = times(50, (row) => Number(row < 2));
  const found = await compare(rare, binary(rare.map(() => 0.5)), binary(rare));
  expect(found.AREA_UNDER_ROC).toMatchObject({ difference: 0.5, ...none });
  const flat = await compare(
    times(20, () => 1),
    times(20, () => 2),
    times(20, () => 2 + 1e-15),
  );
  expect(flat.R2).toMatchObject({ difference: null, ...none });
  expect(flat.MAE.verdict).toBe('NO_CLEAR_DIFFERENCE');
});

describe('95% intervals hold the true difference', () => {
  const TRIALS = 500;
  const normalFrom = (random) => () => sqrt(-2 * log(random())) * cos(2 * PI * random());

  function regression(rows, random) {
    const normal = normalFrom(random);
    const truth = times(rows, () => 3 * normal());
    const shared = truth.map((value) => value + normal());
    return [truth, ...[1, 0.7].map((noise) => shared.map((value) => value + noise * normal()))];
  }

  const classification = (share) => (rows, random) => {
    const normal = normalFrom(random);
    const truth = times(rows, () => Number(random() < share));
    const shared = truth.map((label) => 1.8 * label - 1.2 + normal());
    const model = (noise) => binary(shared.map((score) => 1 / (1 + exp(-score - noise * normal()))));
    return [truth, model(0.8), model(0.3)];
  };

  it.each([
    ['regression', 55, regression],
    ['balanced classes', 180, classification(0.4)],
    ['a rare class', 400, classification(0.05)],
  ])('%s, %i rows', async (_name, rows, draw) => {
    const random = seededRandom(5);
    const population = await compare(...draw(200_000, random));
    const trials = [];
    while (trials.length < TRIALS) trials.push(await compare(...draw(rows, random)));
    for (const { metric, difference } of Object.values(population)) {
      const holds = ({ [metric]: { lower, upper } }) => lower <= difference && difference <= upper;
      const coverage = trials.filter(holds).length / TRIALS;
      // Three standard errors of the simulation on either side; the upper end catches intervals that are too wide.
      expect(coverage).toBeGreaterThan(0.92);
      expect(coverage).toBeLessThan(0.98);
    }
  });
});
