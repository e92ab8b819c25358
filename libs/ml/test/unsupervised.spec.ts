import { codesOf, expectDigits, refusal } from './support/checks.js';
import { reference } from './support/recorded-estimators.js';
import { REFERENCE_FEATURES, referenceTable } from './support/reference.js';
import { rowsOf, times, train } from './support/tables.js';

const fit = (algorithm, params, table = referenceTable, features = REFERENCE_FEATURES) =>
  train(table, { algorithm, target: undefined, features, params });
const valuesOf = (items) => items.map(({ value }) => value);
const rows = rowsOf(referenceTable);

describe('k-means', () => {
  // Here under one start in a hundred reaches the best clustering, in scikit-learn too.
  it.each(reference.clusters)(
    'agrees with scikit-learn when standardize is $standardize',
    async (expected) => {
      const { report, model } = await fit('KMEANS', {
        k: 3,
        restarts: 1000,
        tolerance: 0,
        standardize: expected.standardize,
      });
      expectDigits(report.inertia, expected.inertia, 10);
      expect(report.clusters.map(({ rowCount }) => rowCount)).toEqual(expected.sizes);
      expectDigits(
        report.clusters.flatMap(({ center }) => valuesOf(center)),
        expected.centers,
        10,
      );
      expect(report.clusters[0].center[3].feature).toBe('group=north');
      const { predictions } = model.predictRows(rows);
      expectDigits(
        predictions.slice(0, 3).flatMap(({ outputs }) => valuesOf(outputs)),
        expected.distances,
        9,
      );
      expect(times(3, (cluster) => predictions.filter((one) => one.prediction === cluster).length)).toEqual(
        expected.sizes,
      );
      expect(model.outputColumns()).toMatchObject([{ type: 'INTEGER' }, { name: 'distance', type: 'FLOAT' }]);
    },
  );

  it('finds small, distant clusters from one start', async () => {
    const x = times(2500, (row) => (row < 40 ? 1000 * (1 + (row % 4)) : 0) + Math.sin(row));
    const { report } = await fit('KMEANS', { k: 5, restarts: 1 }, { x }, ['x']);
    expect(report.clusters.map(({ rowCount }) => rowCount)).toEqual([2460, 10, 10, 10, 10]);
  });

  it('drops the clusters that no row fills, and refuses more clusters than rows', async () => {
    const table = { x: times(12, (row) => row % 2) };
    const { report } = await fit('KMEANS', { k: 4 }, table, ['x']);
    expect([report.clusters.length, codesOf(report)]).toEqual([2, ['EMPTY_CLUSTERS']]);
    await expect(fit('KMEANS', { k: 13 }, table, ['x'])).rejects.toEqual(refusal('TOO_FEW_ROWS', /params.k/));
  });
});

describe('PCA', () => {
  it.each(reference.components)(
    'agrees with scikit-learn when standardize is $standardize',
    async (expected) => {
      const { report, model } = await fit('PCA', { k: 3, standardize: expected.standardize });
      const { components, metrics } = report;
      expectDigits(
        components.map((one) => one.explainedVariance),
        expected.variances,
        8,
      );
      expectDigits(
        components.map((one) => one.explainedVarianceRatio),
        expected.ratios,
        8,
      );
      expectDigits(
        components.flatMap(({ loadings }) => valuesOf(loadings)),
        expected.loadings,
        6,
      );
      const { predictions } = model.predictRows(rows.slice(0, 2));
      expectDigits(
        predictions.flatMap(({ outputs }) => valuesOf(outputs)),
        expected.scores,
        7,
      );
      expectDigits(metrics.train.meanSquaredDistance, expected.meanSquaredDistance, 7);
      expect(predictions[0].outputs.map(({ name }) => name)).toEqual(['pc1', 'pc2', 'pc3']);
    },
  );

  it('gives no more components than terms, and makes the first of tied loadings positive', async () => {
    const { report } = await fit('PCA', {}, referenceTable, ['a', 'b']);
    expectDigits(
      report.components.flatMap(({ loadings }) => valuesOf(loadings)),
      [1, 1, 1, -1].map((sign) => sign * Math.SQRT1_2),
      10,
    );
  });
});
