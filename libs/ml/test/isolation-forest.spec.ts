import { isolationForest } from '../src/estimators/isolation-forest.js';
import { expectedDepth } from '../src/outliers/isolation-forest.js';
import { times } from './support/tables.js';

async function fit(numbers, codes = [], contamination = 0.05) {
  const design = { numericCount: numbers.length, categoryCounts: codes.map(() => 3), terms: [] };
  const batchOf = (ofNumbers, ofCodes = []) => ({
    rowCount: ofNumbers[0].length,
    numbers: Float64Array.from(ofNumbers.flat()),
    codes: Int32Array.from(ofCodes.flat()),
  });
  const batch = batchOf(numbers, codes);
  const data = { design, rowCount: batch.rowCount, seed: 3, batches: [batch] };
  const { state } = await isolationForest.fit(
    data,
    { treeCount: 50, rowsPerTree: 256, contamination },
    () => undefined,
  );
  const predict = (...columns) => isolationForest.predict(state, design, batchOf(...columns));
  return { predict, ...predict(numbers, codes) };
}

describe('the isolation forest', () => {
  // Every tree separates the one row from the 99 at its root, so the paper's formula gives the scores.
  const lone = times(100, (row) => (row === 0 ? 9 : 1));
  const depthOf = (rows) => 2 * (Math.log(rows - 1) + 0.5772156649) - (2 * (rows - 1)) / rows;
  const scoreOf = (length) => expect.closeTo(2 ** (-length / depthOf(100)), 9);

  it('scores by the length of paths, and sends a missing value both ways', async () => {
    const { predict } = await fit([lone]);
    const { extras, predictions } = predict([[9, 1, NaN]]);
    expect([...extras[0]]).toEqual([1, 1 + depthOf(99), 1 + 0.99 * depthOf(99)].map(scoreOf));
    expect([...predictions.subarray(0, 2)]).toEqual([1, 0]);
    expect([1, 2].map(expectedDepth)).toEqual([0, 1]);
  });

  it('isolates a rare category', async () => {
    const { extras } = await fit([lone.map(() => 4)], [lone.map((value) => Number(value === 9))]);
    expect(extras[0][0]).toEqual(scoreOf(1));
  });

  it('flags nothing among equal rows, or with no contamination', async () => {
    expect((await fit([lone.map(() => 4)])).predictions).not.toContain(1);
    expect((await fit([lone], [], 0)).predictions).not.toContain(1);
  });
});
