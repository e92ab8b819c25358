import fc from 'fast-check';
import { decisionTree } from '../../src/estimators/decision-tree.js';
import { gradientBoosting } from '../../src/estimators/gradient-boosting.js';
import { binEdges } from '../../src/trees/bin-edges.js';
import { seededRandom, times } from '../support/tables.js';
import { closeTo, fitOn } from './support.js';

const STUMP = { maxDepth: 1, minRowsPerLeaf: 1 };
const FULL = { minRowsPerLeaf: 1 };

describe('missing numbers', () => {
  const numbers = [[1, 2, 3, 4, NaN, NaN]];

  it.each([
    ['with the low values', [0, 0, 9, 9, 0, 0]],
    ['with the high values', [0, 0, 9, 9, 9, 9]],
    ['by themselves', [0, 0, 0, 0, 9, 9]],
  ])('go %s when that fits best', async (_where, target) => {
    const model = await fitOn(decisionTree, { numbers, target }, STUMP);
    expect(model.predict({ numbers })).toEqual(closeTo(target));
    expect(model.predict({ numbers: [[-1e9, 1e9]] })).toEqual(closeTo([target[0], target[3]]));
  });

  it.each([[[0, 9, 9, 9]], [[9, 9, 9, 0]]])(
    'go to the larger child when training had none',
    async (target) => {
      const model = await fitOn(decisionTree, { numbers: [[1, 2, 3, 4]], target }, STUMP);
      expect(model.predict({ numbers: [[NaN]] })).toEqual([9]);
    },
  );
});

describe('categories', () => {
  const codes = [times(600, (row) => row % 20)];

  it.each([0, 2, 3])('are divided into any two sets by one split, with %i classes', async (classCount) => {
    const target = codes[0].map((code) => (code % 3 === 1 ? Math.max(1, classCount - 1) : 0));
    const model = await fitOn(decisionTree, { codes, target }, STUMP, { classCount });
    expect(model.predict({ codes })).toEqual(closeTo(target));
    expect(model.predict({ codes: [[20]] })).toEqual(closeTo([0]));
  });

  it('may outnumber the bins, and the common ones stay apart', async () => {
    const many = [...times(700, (code) => code), ...times(1000, (row) => 600 + (row % 100))];
    const target = many.map((code) => Number(code >= 600 && code % 2 === 1));
    const model = await fitOn(decisionTree, { codes: [many], target }, STUMP, { classCount: 2 });
    expect(model.predict({ codes: [many] })).toEqual(target);
  });

  it('are not split on by boosting when they have few rows', async () => {
    const rare = times(1000, (row) => (row < 60 ? 2 + (row >> 1) : row % 2));
    const target = rare.map((code) => code % 2);
    const model = await fitOn(gradientBoosting, { codes: [rare], target }, { treeCount: 5 });
    expect(new Set(model.predict({ codes: [rare.slice(0, 60)] })).size).toBe(1);
  });
});

describe('thresholds', () => {
  it.each([
    [1, 1 + Number.EPSILON],
    [1 + Number.EPSILON, 1 + 2 * Number.EPSILON],
    [0, Number.MIN_VALUE],
    [-1e100, 1e100],
  ])('separate %d from %d', async (low, high) => {
    const table = { numbers: [[low, high]], target: [0, 1] };
    expect((await fitOn(decisionTree, table)).predict(table)).toEqual([0, 1]);
  });

  it('send each training row to the leaf that its bin went to', async () => {
    const random = seededRandom(2);
    const numbers = times(6, () => times(3000, () => (random() < 0.1 ? NaN : random() ** 4)));
    const table = {
      numbers,
      codes: [times(3000, () => Math.floor(random() * 9))],
      target: times(3000, random),
    };
    const { state, predict } = await fitOn(decisionTree, table, { minRowsPerLeaf: 3, maxBins: 40 });
    const targetsByValue = new Map();
    predict(table).forEach((value, row) =>
      targetsByValue.set(value, [...(targetsByValue.get(value) ?? []), table.target[row]]),
    );
    const groups = [...targetsByValue.values()];
    expect(groups.map(({ length }) => length).sort()).toEqual([...state.leafRowCounts].sort());
    expect(groups.map((group) => group.reduce((a, b) => a + b) / group.length)).toEqual(
      closeTo(targetsByValue.keys()),
    );
  });

  it('find a flag that a sample of the rows would miss', async () => {
    const numbers = times(4, (flag) => times(150_000, (row) => Number(row === 1000 * flag + 7)));
    const target = numbers[0].map((_, row) => Number(numbers.some((column) => column[row])));
    expect((await fitOn(decisionTree, { numbers, target }, FULL)).summary.leafCount).toBe(5);
  });
});

describe('bins', () => {
  it('are never empty or too many, and hold one value each if they can', () => {
    const property = fc.property(
      fc.array(fc.nat(40), { minLength: 1, size: 'large' }),
      fc.integer({ min: 2, max: 50 }),
      (values, maxBins) => {
        const edges = binEdges(Float64Array.from(values).sort(), maxBins);
        const used = new Set(values.map((value) => edges.filter((edge) => value > edge).length)).size;
        const distinct = new Set(values).size;
        return (
          used === edges.length + 1 &&
          used <= maxBins &&
          used >= Math.min(2, distinct) &&
          (distinct > maxBins || used === distinct)
        );
      },
    );
    expect(fc.check(property, { seed: 1, numRuns: 300 }).counterexample).toBeNull();
  });

  it('are not wasted on a very common value', () => {
    const sorted = Float64Array.from(times(10_000, (row) => Math.max(0, row - 9099)));
    expect(binEdges(sorted, 10)).toEqual(times(9, (bin) => 100 * bin + 0.5));
  });
});

it('learns an exclusive-or, whose first split gains nothing', async () => {
  const table = {
    numbers: [
      [0, 0, 1, 1],
      [0, 1, 0, 1],
    ],
    target: [0, 1, 1, 0],
  };
  expect((await fitOn(decisionTree, table, FULL, { classCount: 2 })).predict(table)).toEqual(table.target);
});

it.each([
  [1e12, 1],
  [0, 1e-60],
  [0, 1e95],
])('finds a step at %d of size %d', async (level, size) => {
  const table = {
    numbers: [times(100, (row) => row)],
    target: times(100, (row) => level + (row < 37 ? 0 : size)),
  };
  for (const estimator of [decisionTree, gradientBoosting]) {
    expect((await fitOn(estimator, table, STUMP)).state.thresholds[0]).toBe(36.5);
  }
});
