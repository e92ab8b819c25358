import { decisionTree } from '../../src/estimators/decision-tree.js';
import { gradientBoosting } from '../../src/estimators/gradient-boosting.js';
import { randomForest } from '../../src/estimators/random-forest.js';
import { gaussLegendre } from '../../src/trees/gauss-legendre.js';
import { seededRandom, times } from '../support/tables.js';
import { batchOf, closeTo, fitOn } from './support.js';

const [ROWS, FEATURES, EXPLAINED] = [300, 5, 6];
const random = seededRandom(5);
const numbers = times(4, () => times(ROWS, random));
const codes = [times(ROWS, () => Math.floor(random() * 11))];
const signal = times(
  ROWS,
  (row) => numbers[0][row] * numbers[1][row] * 3 + (codes[0][row] % 3) * numbers[2][row] + random(),
);
for (let row = 0; row < ROWS; row += 4) numbers[1][row] = NaN;

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const factorial = (count) => (count < 2 ? 1 : count * factorial(count - 1));

/** The model's expected output when only the features in the bits of `known` are given. */
function expected(state, row, output, known) {
  const rowsAt = (node) => (node < 0 ? state.leafRowCounts[~node] : state.splitRowCounts[node]);
  function goesLeft(node) {
    const value = [...numbers, ...codes][state.features[node]][row];
    if (state.setStarts[node] >= 0)
      return state.categorySets[state.setStarts[node] + (value >> 3)] & (1 << (value % 8));
    return Number.isNaN(value) ? state.missingGoesLeft[node] : value <= state.thresholds[node];
  }
  function under(node) {
    if (node < 0) return state.leafValues[~node * state.leafWidth + (output % state.leafWidth)];
    const [left, right] = state.children.subarray(2 * node);
    if (known & (1 << state.features[node])) return under(goesLeft(node) ? left : right);
    return (rowsAt(left) * under(left) + rowsAt(right) * under(right)) / rowsAt(node);
  }
  const roots = [...state.roots].filter(
    (_, tree) => state.leafWidth > 1 || tree % state.base.length === output,
  );
  return state.base[output] + total(roots.map(under)) / state.divisor;
}

function shapleyValues(worth) {
  const worths = times(2 ** FEATURES, worth);
  return times(FEATURES, (feature) =>
    total(
      worths.map((without, known) => {
        if (known & (1 << feature)) return 0;
        const size = known.toString(2).replaceAll('0', '').length;
        const orders = factorial(size) * factorial(FEATURES - size - 1);
        return (orders / factorial(FEATURES)) * (worths[known | (1 << feature)] - without);
      }),
    ),
  );
}

describe.each([
  ['a tree', decisionTree, { minRowsPerLeaf: 1 }, 'PROBABILITY'],
  ['a forest', randomForest, { treeCount: 3 }, 'PROBABILITY'],
  ['boosting', gradientBoosting, { treeCount: 4, rowFraction: 0.7 }, 'LOG_ODDS'],
])('contributions of %s', (_name, estimator, params, classScale) => {
  it.each([0, 2, 3])(
    'with %i classes are the Shapley values, and sum to the prediction',
    async (classCount) => {
      const target = signal.map((value) =>
        classCount ? Math.min(classCount - 1, Math.floor(value / 1.3)) : value,
      );
      const table = { numbers, codes, target };
      const { state, design, outputs } = await fitOn(estimator, table, params, { classCount });
      const { scale, base, values } = estimator.explain(state, design, batchOf(table, 0, EXPLAINED));
      const { predictions, probabilities } = outputs(table);
      expect(scale).toBe(classCount ? classScale : 'VALUE');
      expect(base).toHaveLength(classCount === 3 ? 3 : 1);

      for (let row = 0; row < EXPLAINED; row++) {
        let sums = [...base].map((start, output) => {
          const at = (row * base.length + output) * FEATURES;
          const own = [...values.subarray(at, at + FEATURES)];
          expect(own).toEqual(
            closeTo(
              shapleyValues((known) => expected(state, row, output, known)),
              11,
            ),
          );
          return start + total(own);
        });
        if (scale === 'LOG_ODDS') {
          const odds = sums.map(Math.exp);
          sums = odds.map((value) => value / (total(odds) + (classCount === 2)));
        }
        expect(sums).toEqual(
          closeTo(
            (probabilities ?? [predictions]).slice(-base.length).map((column) => column[row]),
            11,
          ),
        );
      }
    },
  );
});

it('gives all to the base when no tree splits', async () => {
  const table = { numbers, target: signal.map(() => 0.1) };
  const { state, design } = await fitOn(randomForest, table, { treeCount: 3 });
  const { base, values } = randomForest.explain(state, design, batchOf(table, 0, 1));
  expect([...base, ...values]).toEqual([0.1, 0, 0, 0, 0]);
});

it.each([1, 2, 7, 32, 128])('integrates the highest power exactly with %i points', (count) => {
  const { points, weights } = gaussLegendre(count);
  expect(total(points.map((point, at) => weights[at] * point ** (2 * count - 1)))).toBeCloseTo(
    1 / (2 * count),
    13,
  );
});
