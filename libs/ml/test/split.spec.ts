import fc from 'fast-check';
import { splitRows } from '../src/data/split.js';
import { scanTarget } from '../src/data/target.js';
import { codesOf, refusal } from './support/checks.js';
import { sourceOf, times, trainLinear } from './support/tables.js';

async function split(y, validation) {
  const source = sourceOf({ y }, { chunkRows: 17 });
  const { train, test, folds } = await splitRows(
    source,
    await scanTarget(source, source.columns[0], 'CLASSIFICATION'),
    validation,
  );
  const list = (rows) => [...rows.within(0, y.length)];
  return { train: list(train), test: list(test), folds: folds.map((fold) => list(fold.test)) };
}

describe('the split', () => {
  it('gives each row to one part, and stratifies each part by class', async () => {
    const sizes = fc.array(fc.integer({ min: 8, max: 60 }), { minLength: 2, maxLength: 5 });
    const validation = fc.record({
      testFraction: fc.double({ min: 0.1, max: 0.5, noNaN: true }),
      folds: fc.integer({ min: 2, max: 5 }),
      seed: fc.nat(),
    });
    const property = fc.asyncProperty(sizes, validation, async (counts, options) => {
      const y = counts.flatMap((count, label) => times(count, () => label));
      const { train, test, folds } = await split(y, options);
      const ordered = (rows) => rows.toSorted((left, right) => left - right);
      expect(ordered([...train, ...test])).toEqual(times(y.length, (row) => row));
      expect(ordered(folds.flat())).toEqual(train);
      expect(test).toHaveLength(Math.round(y.length * options.testFraction));
      counts.forEach((count, label) => {
        const among = (rows) => rows.filter((row) => y[row] === label).length;
        expect(Math.abs(among(test) - (count * test.length) / y.length)).toBeLessThan(1);
        expect(Math.max(...folds.map(among)) - Math.min(...folds.map(among))).toBeLessThanOrEqual(1);
      });
      expect((await split(y, { ...options, folds: undefined })).test).toEqual(test);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('holds out each row about as often as any other', async () => {
    const y = times(20, (row) => row % 2);
    const held = y.map(() => 0);
    for (let seed = 0; seed < 1000; seed++)
      for (const row of (await split(y, { testFraction: 0.2, seed })).test) held[row]++;
    // Four standard deviations around 200.
    expect(held.filter((count) => Math.abs(count - 200) > 51)).toEqual([]);
  });

  it('trains on a class of one row, and says that it is untested', async () => {
    const table = { x: times(21, Math.sin), y: [...times(20, (row) => 'ab'[row % 2]), 'rare'] };
    const { report } = await trainLinear(table, { validation: { testFraction: 0.6, folds: 2 } });
    expect(report.metrics.train.classes[2]).toMatchObject({ label: 'rare', rowCount: 1 });
    expect(codesOf(report)).toContain('RARE_CLASSES');
  });

  it('counts only rows with a target', async () => {
    const table = { x: times(30, Math.sin), y: times(30, (row) => (row < 3 ? row / 3 : null)) };
    await expect(trainLinear(table, { validation: {} })).rejects.toEqual(
      refusal('TOO_FEW_ROWS', /^3 usable rows/),
    );
  });
});
