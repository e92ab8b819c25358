import { decisionTree } from '../../src/estimators/decision-tree.js';
import { gradientBoosting } from '../../src/estimators/gradient-boosting.js';
import { randomForest } from '../../src/estimators/random-forest.js';
import { Random } from '../../src/random.js';
import { earlyStoppingSets } from '../../src/trees/early-stopping-sets.js';
import { refusal } from '../support/checks.js';
import { seededRandom, times } from '../support/tables.js';
import { closeTo, fitOn } from './support.js';

const random = seededRandom(9);
const noisy = (rowCount) => {
  const numbers = times(3, () => times(rowCount, random));
  return { numbers, target: numbers[0].map((value) => Number(value + random() > 1)) };
};
const BINARY = { classCount: 2 };

describe.each([
  ['a tree', decisionTree, {}],
  ['a forest', randomForest, { treeCount: 5 }],
  ['boosting', gradientBoosting, { treeCount: 20 }],
])('%s', (_name, estimator, params) => {
  const table = noisy(600);

  it('predicts the last class above the threshold', async () => {
    const { predictions, probabilities } = (
      await fitOn(estimator, table, { ...params, threshold: 0.7 }, BINARY)
    ).outputs(table);
    expect(predictions).toEqual(probabilities[1].map((value) => Number(value > 0.7)));
    expect(probabilities[1].some((value) => value > 0.5 && value <= 0.7)).toBe(true);
  });

  it.each([0, 3])('refuses a threshold with %i classes', async (classCount) => {
    await expect(fitOn(estimator, table, { threshold: 0.7 }, { classCount })).rejects.toEqual(
      refusal('INVALID_PARAMETER', /params.threshold/),
    );
  });

  it('applies class weights', async () => {
    const blind = { numbers: [times(2000, () => 1)], target: times(2000, (row) => Number(row % 5 === 0)) };
    const model = await fitOn(estimator, blind, params, { ...BINARY, weights: [0.625, 2.5] });
    expect(model.outputs(blind).probabilities[1][0]).toBeCloseTo(0.5, 1);
  });

  it('gives almost no probability to a class with no rows', async () => {
    const { probabilities } = (await fitOn(estimator, table, params, { classCount: 3 })).outputs(table);
    expect(Math.max(...probabilities[2])).toBeLessThan(1e-3);
    expect(probabilities[0][0] + probabilities[1][0] + probabilities[2][0]).toBeCloseTo(1, 12);
  });

  it('learns from a dozen rows', async () => {
    const few = {
      numbers: [times(12, (row) => row + (row < 6 ? 0 : 50))],
      target: times(12, (row) => Number(row >= 6)),
    };
    expect((await fitOn(estimator, few, {}, BINARY)).predict(few)).toEqual(few.target);
  });

  it('keeps to its limits', async () => {
    const deep = await fitOn(estimator, table, { ...params, maxDepth: 2 });
    const { summary, state } = await fitOn(estimator, table, { ...params, maxLeaves: 5, minRowsPerLeaf: 30 });
    expect(deep.summary.maxDepth).toBe(2);
    expect(summary.leafCount).toBe(5 * summary.treeCount);
    expect(Math.min(...state.leafRowCounts)).toBeGreaterThanOrEqual(30);
  });
});

it.each([
  ['a forest', randomForest],
  ['boosting', gradientBoosting],
])('%s follows its seed', async (_name, estimator) => {
  const table = noisy(300);
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map((seed) => fitOn(estimator, table, { treeCount: 3, rowFraction: 0.5 }, { seed })),
  );
  expect(again.state).toEqual(first.state);
  expect(other.state).not.toEqual(first.state);
});

it('counts a large model in its estimate of memory', async () => {
  const table = { ...noisy(2000), target: times(2000, random) };
  const { state, estimatedBytes } = await fitOn(randomForest, table, { treeCount: 30 });
  const modelBytes = Object.values(state).reduce((total, part) => total + (part.byteLength ?? 0), 0);
  expect(estimatedBytes / modelBytes).toBeGreaterThan(3);
  expect(estimatedBytes / modelBytes).toBeLessThan(4);
});

it('updates the rows that a boosted tree was not grown on', async () => {
  const table = { numbers: [times(400, (row) => row % 4)], target: times(400, (row) => (row % 4) ** 2) };
  const params = { treeCount: 40, learningRate: 0.5, rowFraction: 0.3, earlyStoppingRounds: 0, l2: 0 };
  expect((await fitOn(gradientBoosting, table, params)).predict(table)).toEqual(closeTo(table.target));
});

describe('early stopping', () => {
  it('keeps the best round, and none after it', async () => {
    const table = noisy(3000);
    const stopped = await fitOn(gradientBoosting, table, {}, BINARY);
    const { treeCount, stoppedEarly } = stopped.summary;
    const exact = await fitOn(gradientBoosting, table, { treeCount }, BINARY);
    expect([stoppedEarly, exact.summary.stoppedEarly]).toEqual([true, false]);
    expect(exact.state).toEqual(stopped.state);
    expect(stopped.state.splitRowCounts[0]).toBe(2700);
  });

  it('refits small data on all rows, and beats running every round', async () => {
    const [table, fresh] = [noisy(400), noisy(2000)];
    const stopped = await fitOn(gradientBoosting, table);
    const full = await fitOn(gradientBoosting, table, { earlyStoppingRounds: 0 });
    const errorOf = (model) =>
      model.predict(fresh).reduce((total, value, row) => total + (value - fresh.target[row]) ** 2, 0);
    expect(stopped.state.splitRowCounts[0]).toBe(400);
    expect(full.summary).toMatchObject({ treeCount: 300, stoppedEarly: false });
    expect(errorOf(stopped)).toBeLessThan(0.9 * errorOf(full));
  });

  it('holds out each class in proportion, and never its only row', () => {
    const target = Float64Array.from(times(1001, (row) => (row === 1000 ? 2 : Number(row % 10 === 0))));
    const parts = earlyStoppingSets(target, 3, 0.1, new Random(1));
    const counts = parts.map((part) =>
      times(3, (label) => part.filter((row) => target[row] === label).length),
    );
    expect(counts).toEqual(times(2, () => [90, 10, 0]));
    expect(new Set(parts.flatMap((part) => [...part])).size).toBe(200);
  });
});
