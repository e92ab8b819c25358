import { readFileSync } from 'node:fs';
import { Client } from '../../support/client.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';
import { csv } from '../../support/tables.js';
import { columnsOf, recorded } from '../../parity/recorded.js';

const spark = recorded('spark');
let api;

/** Matches the same structure, with each number agreeing to so many significant digits. */
function near(expected, digits) {
  if (Array.isArray(expected)) return expected.map((item) => near(item, digits));
  if (typeof expected === 'object' && expected !== null)
    return Object.fromEntries(Object.entries(expected).map(([key, item]) => [key, near(item, digits)]));
  return typeof expected === 'number' && expected !== 0
    ? expect.closeTo(expected, digits - Math.log10(Math.abs(expected)))
    : expected;
}

function uploadRecorded(name, table) {
  const columns = Object.values(columnsOf(table));
  return api.upload(
    name,
    csv(
      Object.keys(table),
      columns[0].map((_cell, row) => columns.map((all) => all[row])),
    ),
  );
}

const transform = async (dataset, steps) => (await api.run({ transform: { dataset, steps } })).result;
const train = async (spec) => (await api.run({ train: { ...spec, validation: { testFraction: 0 } } })).result;

function describesAsSpark(dataset) {
  const { describe: described, quantiles, imputed, buckets, indexes, correlations } = spark.tables[dataset];
  const numbers = Object.keys(described);

  it(`${dataset}: describe and corr`, async () => {
    const profile = await api.read(`/v1/datasets/${dataset}/profile?wait=60`);
    for (const name of numbers)
      expect(profile.columns.find((column) => column.name === name)).toMatchObject(near(described[name], 13));
    const positions = correlations.columns.map((name) => profile.correlations.columns.indexOf(name));
    for (const method of ['pearson', 'spearman']) {
      const matrix = positions.map((row) =>
        positions.map((column) => profile.correlations[method][row][column]),
      );
      expect(matrix).toEqual(near(correlations[method], 10));
    }
  });

  it(`${dataset}: approxQuantile with no error`, async () => {
    const metrics = numbers.flatMap((column) =>
      spark.probabilities.map((probability) => ({
        fn: 'QUANTILE',
        column,
        probability,
        as: `${column} ${probability}`,
      })),
    );
    const expected = Object.values(quantiles).flat();
    const [row] = (await transform(dataset, [{ aggregate: { metrics } }])).rows;
    metrics.forEach(({ as, column, probability }, index) => {
      // Spark multiplies in floating point, where 0.07 × 100 is above 7, and so takes the next value.
      // Assay keeps to the definition, as its docs say.
      const product = probability * described[column].count;
      const sparkOvershoots = Math.ceil(product) > Math.ceil(product - 1e-9);
      expect([as, sparkOvershoots ? row[as] <= expected[index] : row[as]]).toEqual([
        as,
        sparkOvershoots || expected[index],
      ]);
    });
  });

  it.each(Object.keys(imputed))(`${dataset}: Imputer, %s`, async (strategy) => {
    const { steps } = await transform(dataset, [{ fillMissing: { columns: numbers, strategy } }]);
    const learned = Object.fromEntries(steps[0].learned.map(({ column, value }) => [column, value]));
    expect(learned).toEqual(near(imputed[strategy], 13));
  });

  it(`${dataset}: Bucketizer`, async () => {
    const { rows } = await transform(dataset, [
      { bucketize: { column: buckets.column, splits: buckets.splits, as: 'bucket' } },
      { aggregate: { groupBy: ['bucket'], metrics: [{ fn: 'COUNT', as: 'n' }] } },
    ]);
    expect(rows.map(({ bucket, n }) => [bucket, n])).toEqual(buckets.counts);
  });

  it.each(Object.keys(indexes))(`${dataset}: StringIndexer, %s`, async (column) => {
    const { rows } = await transform(dataset, [
      { indexStrings: { column, as: 'index' } },
      { dropMissing: { columns: [column] } },
      { aggregate: { groupBy: ['index', column], metrics: [{ fn: 'COUNT' }] } },
    ]);
    expect(rows.map((row) => [row.index, row[column]])).toEqual([...indexes[column].entries()]);
  });
}

/**
 * Spark's linear regression divides its ridge part by the target's standard deviation, and its default solver
 * standardises by the population's standard deviation, not the sample's.
 */
async function linearPenalty(dataset, { target, solver, regParam, elasticNetParam, standardization }) {
  const { rowCount, columns } = await api.read(`/v1/datasets/${dataset}/profile?wait=60`);
  const shrink = solver === 'auto' ? Math.sqrt((rowCount - 1) / rowCount) : 1;
  const scale = standardization ? shrink : 1;
  const lasso = regParam * elasticNetParam * scale;
  const ridge =
    (regParam * (1 - elasticNetParam) * scale ** 2) /
    (shrink * columns.find(({ name }) => name === target).stddev);
  return { alpha: lasso + ridge, l1Ratio: lasso === 0 ? 0 : lasso / (lasso + ridge) };
}

function fitsAsSpark(dataset) {
  const fits = [...(spark.linear[dataset] ?? []), ...(spark.logistic[dataset] ?? [])];
  it.each(fits)(
    `${dataset}: $target, solver $solver, penalty $regParam, $elasticNetParam, $standardization`,
    async (fit) => {
      const { features, target, solver, regParam, elasticNetParam, standardization } = fit;
      const penalty = solver
        ? await linearPenalty(dataset, fit)
        : { alpha: regParam, l1Ratio: elasticNetParam };
      const algorithm = solver ? 'LINEAR_REGRESSION' : 'LOGISTIC_REGRESSION';
      const model = await train({
        dataset,
        features,
        target,
        algorithm,
        params: { ...penalty, standardize: standardization },
      });
      expect([model.intercept, ...model.coefficients.map(({ estimate }) => estimate)]).toEqual(
        near(fit.estimates, 5),
      );
      expect(model.metrics.train).toMatchObject(near(fit.figures, 6));
    },
  );
}

function findsComponentsAsSpark(dataset) {
  it(`${dataset}: PCA`, async () => {
    const { features, shares, loadings } = spark.pca[dataset];
    const { components } = await train({
      dataset,
      features,
      algorithm: 'PCA',
      params: { k: 3, standardize: false },
    });
    // The sign of a component is a convention.
    const largestPositive = (vector) =>
      Math.max(...vector) >= -Math.min(...vector) ? vector : vector.map((value) => -value);
    expect(components.map(({ explainedVarianceRatio }) => explainedVarianceRatio)).toEqual(near(shares, 8));
    expect(components.map((component) => component.loadings.map(({ value }) => value))).toEqual(
      near(loadings.map(largestPositive), 7),
    );
  });
}

beforeAll(async () => {
  api = await Client.ofNewProject();
});

describe('Spark’s results on generated tables', () => {
  beforeAll(async () => {
    await uploadRecorded('ties', spark.ties);
    await uploadRecorded('generated', recorded('models').table);
  });
  describesAsSpark('ties');
  fitsAsSpark('generated');
  findsComponentsAsSpark('generated');

  it('java.time.Duration', async () => {
    const sql = `SELECT unnest([${spark.durations.map(([text]) => `'${text}'`)}]) AS text`;
    const { datasetId } = await api.run({ query: { sql, tables: [] } });
    const { rows } = await transform(datasetId, [
      { parseDuration: { column: 'text', as: 'seconds', onError: 'NULL' } },
    ]);
    expect(rows.map(({ text, seconds }) => [text, seconds])).toEqual(spark.durations);
  });
});

describeWithData('Spark’s results on the study files', () => {
  beforeAll(async () => {
    await api.upload('titanic', readFileSync(sharedFile('case-studies/titanic.csv')));
    await api.upload('ships', readFileSync(sharedFile('case-studies/cruise_ship_info.csv')));
  });
  for (const dataset of ['titanic', 'ships']) {
    describesAsSpark(dataset);
    fitsAsSpark(dataset);
  }
  findsComponentsAsSpark('ships');
});
