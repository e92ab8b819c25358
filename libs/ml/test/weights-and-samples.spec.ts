import { subsampleRows } from '../src/data/row-sets.js';
import { codesOf, expectDigits, refusal } from './support/checks.js';
import { reference } from './support/recorded-estimators.js';
import { REFERENCE_FEATURES, referenceTable } from './support/reference.js';
import { rowsOf, seededRandom, times, trainLinear } from './support/tables.js';

describe('class weights', () => {
  it.each(reference.weighted)(
    'of $target at alpha $alpha agree with scikit-learn',
    async ({ target, classWeights, alpha, probabilities }) => {
      const { model, report } = await trainLinear(referenceTable, {
        target,
        features: REFERENCE_FEATURES,
        classWeights,
        params: { alpha },
      });
      const { predictions } = model.predictRows(rowsOf(referenceTable).slice(0, 3));
      expectDigits(
        predictions.flatMap((one) => one.probabilities.map(({ probability }) => probability)),
        probabilities,
        6,
      );
      expect(report.coefficients[0].stdError).toBeNull();
    },
  );

  it.each([
    [['w'], /"w" is not a class.*"x", "y", "z"/],
    [['x', 'x'], /"x" is listed twice/],
  ])('are refused for the labels %j', async (labels, pattern) => {
    const classWeights = { labels: labels.map((label) => ({ label, weight: 2 })) };
    await expect(trainLinear(referenceTable, { target: 'kind', classWeights })).rejects.toEqual(
      refusal('INVALID_PARAMETER', pattern),
    );
  });
});

describe('maxRows', () => {
  const table = {
    x: times(1000, Math.sin),
    y: times(1000, (row) => (row < 900 ? 'a' : row < 999 ? 'b' : 'c')),
  };
  const sizesOf = ({ classes }) => classes.map(({ rowCount }) => rowCount);
  const fields = { maxRows: 100, params: { alpha: 0.1 }, validation: { folds: 2 } };

  it('samples the training rows in proportion, keeps every class, and leaves the test rows', async () => {
    const { metrics, ...report } = (await trainLinear(table, fields)).report;
    expect(sizesOf(metrics.train)).toEqual([90, 9, 1]);
    expect([metrics.crossValidation.rowCount, metrics.test.rowCount]).toEqual([100, 200]);
    expect(codesOf(report)).toContain('ROWS_SAMPLED');
  });

  it('gives the same model whether or not the table fits in memory', async () => {
    const tight = await trainLinear(table, fields, { memoryBudgetBytes: 10_000, chunkRows: 77 });
    expect(tight.report).toEqual((await trainLinear(table, fields)).report);
  });

  it('is refused below the number of classes', async () => {
    await expect(trainLinear(table, { maxRows: 2 })).rejects.toEqual(refusal('TOO_FEW_ROWS', /3 classes/));
  });
});

describe('importances', () => {
  it('are the rise in error that theory gives', async () => {
    const random = seededRandom(3);
    const [weak, strong, idle] = times(3, () => times(12_000, random));
    const table = { weak, strong, idle, y: weak.map((value, row) => value + 3 * strong[row]) };
    const { importances } = (await trainLinear(table, { validation: {} })).report;
    expect(importances).toMatchObject({ metric: 'RMSE', isHeldOut: true, rowCount: 2000 });
    // The difference of two uniform values has a variance of 1/6.
    expect(importances.features.map(({ feature, mean }) => [feature, mean * Math.sqrt(6)])).toEqual([
      ['strong', expect.closeTo(3, 0.7)],
      ['weak', expect.closeTo(1, 1)],
      ['idle', expect.closeTo(0, 6)],
    ]);
    expect(importances.features[0].stddev).toBeGreaterThan(0);
  });

  it('sample from all of the rows given, and no others', () => {
    const within = (start, length) =>
      Int32Array.from(times(length, Number).filter((row) => (start + row) % 2));
    const rows = [...subsampleRows({ rowCount: 75_000, within }, 150_000, 300, 1).within(0, 150_000)];
    expect(new Set(rows.filter((row) => row % 2)).size).toBe(300);
    expect(rows[150] / 150_000).toBeCloseTo(0.5, 0.7);
  });
});
