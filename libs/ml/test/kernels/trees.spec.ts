// Each kernel of the tree models, against a plain version.
import { Arena } from '../../src/kernels/arena.js';
import { runInParallel, runSerially, useThreads } from '../../src/kernels/threads.js';
import { gradientBoosting } from '../../src/estimators/gradient-boosting.js';
import { isolationForest } from '../../src/estimators/isolation-forest.js';
import { randomForest } from '../../src/estimators/random-forest.js';
import { binTable, withBinsByRow } from '../../src/trees/binned-table.js';
import { Random } from '../../src/random.js';
import { Histograms } from '../../src/trees/histograms.js';
import { NodeRows } from '../../src/trees/node-rows.js';
import { objectiveFor } from '../../src/trees/objectives.js';
import { seededRandom, times } from '../support/tables.js';
import { batchOf, fitOn } from '../trees/support.js';

const ROWS = 70_001;
const random = seededRandom(5);
const noisy = (count) => times(count, () => (random() < 0.05 ? NaN : Math.round(1e4 * random() ** 3) - 40));
// Thirteen features: a group of eight, one of four, and padding.
const columns = {
  numbers: times(12, () => noisy(ROWS)),
  codes: [times(ROWS, () => Math.floor(random() ** 2 * 11))],
};
const target = times(ROWS, (row) =>
  Number((columns.numbers[0][row] > 300 !== columns.codes[0][row] > 3) !== random() < 0.1),
);

const arena = new Arena();
let table;
beforeAll(async () => {
  useThreads(3, 0);
  const design = { numericCount: 12, categoryCounts: [11], terms: [] };
  const batches = times(8, (at) => batchOf({ ...columns, target }, at * 9000, (at + 1) * 9000));
  table = await binTable(arena, { design, rowCount: ROWS, batches }, 255, new Random(1), () => undefined);
});
afterAll(() => arena.release());

const largestDifference = (found, expected) =>
  expected.reduce((largest, value, at) => Math.max(largest, Math.abs(found[at] - value)), 0);

/** Every other row, with pairs of very different sizes, or with classes. */
function someRows(run, classCount = 0) {
  const node = new NodeRows(arena, ROWS, run);
  node.rows.set(times(ROWS, (at) => (2 * at) % ROWS));
  for (let row = 0; row < ROWS; row++)
    node.pairs.set([classCount ? row % classCount : (random() - 0.5) * 1e6 ** random(), random()], 2 * row);
  return node;
}

it('puts each value in the bin whose range has it', () => {
  columns.numbers.forEach((values, feature) => {
    const { column, lows, highs, missingBin } = table.features[feature];
    const [mins, maxes] = [Infinity, -Infinity].map((start) => new Float64Array(missingBin).fill(start));
    values.forEach((value, row) => {
      mins[column[row]] = Math.min(mins[column[row]], value);
      maxes[column[row]] = Math.max(maxes[column[row]], value);
    });
    expect([[...lows], [...highs]]).toEqual([[...mins], [...maxes]]);
    expect(lows.slice(1).every((low, bin) => low > highs[bin])).toBe(true);
    expect(values.every((value, row) => Number.isNaN(value) === (column[row] === missingBin))).toBe(true);
  });
});

describe.each([
  ['in turn', runSerially],
  ['in parallel', runInParallel],
])('%s', (_name, run) => {
  it.each([
    [3, 4],
    [5, 1000],
    [11, ROWS],
  ])('partitions, sums and adds to rows %d to %d', (from, to) => {
    const node = someRows(run);
    const { column } = table.features[1];
    node.goesLeft.set(times(256, () => Number(random() < 0.3)));
    const before = [...node.rows];
    const [left, right] = [1, 0].map((side) =>
      before.slice(from, to).filter((row) => node.goesLeft[column[row]] === side),
    );
    expect(node.partition(column.byteOffset, 1, from, to)).toBe(from + left.length);
    expect(largestDifference(node.rows, before.slice(0, from).concat(left, right, before.slice(to)))).toBe(0);

    const cell = new Float64Array(3);
    node.sum(from, to, cell);
    const total = (component) =>
      left.concat(right).reduce((sum, row) => sum + node.pairs[2 * row + component], 0);
    expect(largestDifference(cell, [to - from, total(1), total(0)])).toBeLessThan(1e-5);

    const [scores, expected] = [arena.doubles(ROWS), new Float64Array(ROWS)];
    node.addTo(scores, from, to, 2.5);
    for (const row of before.slice(from, to)) expected[row] = 2.5;
    expect(largestDifference(scores, expected)).toBe(0);
  });

  it.each([
    ['by feature', 0, 900, 0],
    ['by row', 0, 3001, 0],
    ['by row, in many blocks', 7, ROWS, 0],
    ['of classes', 7, 9000, 4],
  ])('sums a histogram %s, and subtracts one', (_how, from, to, classCount) => {
    const node = someRows(run, classCount);
    const cellSize = 2 + (classCount || 1);
    const histograms = new Histograms(
      arena,
      classCount ? table : withBinsByRow(arena, table),
      node,
      cellSize,
    );
    histograms.prepare(ROWS);
    const cells = histograms.build(from, to);
    histograms.subtract(cells, histograms.build(from, from + 100));
    const expected = new Float64Array(cells.length);
    for (const row of node.rows.subarray(from + 100, to)) {
      const [value, weight] = node.pairs.subarray(2 * row, 2 * row + 2);
      table.features.forEach(({ column }, feature) => {
        const cell = histograms.starts[feature] + cellSize * column[row];
        expected[cell] += 1;
        expected[cell + 1] += weight;
        expected[cell + 2 + (classCount && value)] += classCount ? weight : value;
      });
    }
    // The values reach 500,000.
    expect(largestDifference(cells, expected)).toBeLessThan(1e-6);
  });
});

it.each([900, 9000])('sums one feature of a node of %d rows', (to) => {
  const node = someRows(runSerially);
  const histograms = new Histograms(arena, withBinsByRow(arena, table), node, 3);
  const [cells, expected] = [arena.doubles(3 * 256), new Float64Array(3 * 256)];
  histograms.gather(5, to);
  histograms.add(12, 5, to, cells);
  for (const row of node.rows.subarray(5, to))
    [1, node.pairs[2 * row + 1], node.pairs[2 * row]].forEach(
      (value, at) => (expected[3 * table.features[12].column[row] + at] += value),
    );
  expect(largestDifference(cells, expected)).toBe(0);
});

it('gives the gradients and hessians of both losses', () => {
  const [scores, pairs] = [arena.doubles(ROWS), arena.doubles(2 * ROWS)];
  scores.set(times(ROWS, (row) => (row < 4 ? [0, -0, 900, -900][row] : (random() - 0.5) * 80 * random())));
  const squared = objectiveFor({ labels: null }, table.target);
  squared.writeGradients(scores, 0, pairs);
  expect(
    largestDifference(
      pairs,
      target.flatMap((value, row) => [value - (squared.base[0] + scores[row]), 1]),
    ),
  ).toBe(0);

  const classWeights = Float64Array.of(0.5, 3);
  const logistic = objectiveFor({ labels: [0, 1], classWeights }, table.target);
  logistic.writeGradients(scores, 0, pairs);
  const whole = scores.map((score) => logistic.base[0] + score);
  const sigmoid = (score) => 1 / (1 + Math.exp(-score));
  const expected = target.map((label, row) =>
    [label - sigmoid(whole[row]), sigmoid(whole[row]) * sigmoid(-whole[row])].map(
      (one) => one * classWeights[label],
    ),
  );
  expect(largestDifference(pairs, expected.flat())).toBeLessThan(2e-15);
  // Hessians are tiny where the model is sure, and must keep their digits there.
  const ratios = expected.slice(4).map(([, hessian], row) => pairs[2 * row + 9] / hessian);
  expect(
    largestDifference(
      ratios,
      ratios.map(() => 1),
    ),
  ).toBeLessThan(2e-15);
});

const first = (count, from = 0) => ({
  numbers: columns.numbers.map((values) => values.slice(from, from + count)),
  codes: columns.codes.map((values) => values.slice(from, from + count)),
});

it.each([
  ['boosting of three classes', gradientBoosting, 3],
  ['a forest of three classes', randomForest, 3],
  ['a forest of one output', randomForest, 0],
  ['an isolation forest', isolationForest, 0],
])('walks %s as a row alone does', async (_name, estimator, classCount) => {
  const data = { ...first(900), target: times(900, (row) => (target[row] ? row % 2 : 2)) };
  const { outputs } = await fitOn(estimator, data, { treeCount: 5 }, { classCount });
  const scoresOf = ({ predictions, probabilities, extras }) => [
    ...(extras ?? probabilities ?? [predictions]).at(-1),
  ];
  expect(scoresOf(outputs(first(601, 900)))).toEqual(
    times(601, (row) => scoresOf(outputs(first(1, 900 + row)))[0]),
  );
});

it('boosts the same model on any number of threads', async () => {
  const states = [];
  for (const count of [1, 3]) {
    useThreads(count, 0);
    states.push(
      (await fitOn(gradientBoosting, { ...columns, target }, { treeCount: 6 }, { classCount: 2 })).state,
    );
  }
  expect(states[1]).toEqual(states[0]);
  expect(states[0].leafValues).toHaveLength(6 * 31);
});

it.each([{ earlyStoppingRounds: 0 }, { rowFraction: 0.5 }])(
  'knows the predictions for its training rows, with %j',
  async (params) => {
    const data = { ...first(5000), target: target.slice(0, 5000) };
    const { predictTraining, outputs } = await fitOn(
      gradientBoosting,
      data,
      { treeCount: 4, ...params },
      { classCount: 2 },
    );
    expect(predictTraining(100, 5000)).toEqual(outputs(first(4900, 100)));
  },
);

it.each([2, 5, 900])(
  'walks the completed trees of an isolation forest of %d rows as a row alone does',
  async (count) => {
    const numeric = (rows) => ({ numbers: rows.numbers.slice(0, 3) });
    const { outputs } = await fitOn(
      isolationForest,
      { ...numeric(first(count)), target: target.slice(0, count) },
      { treeCount: 5 },
    );
    const scoresOf = (rows) => [...outputs(numeric(rows)).extras[0]];
    expect(scoresOf(first(601, 900))).toEqual(times(601, (row) => scoresOf(first(1, 900 + row))[0]));
  },
);
