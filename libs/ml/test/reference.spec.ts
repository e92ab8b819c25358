import { codesOf, estimatesOf, expectDigits } from './support/checks.js';
import { reference, REFERENCE_FEATURES, referenceTable } from './support/reference.js';
import { trainLinear } from './support/tables.js';

const fit = async (target, fields = {}) =>
  (await trainLinear(referenceTable, { target, features: REFERENCE_FEATURES, ...fields })).report;

function expectMetrics(actual, expected) {
  expectDigits(
    Object.keys(expected).map((name) => actual[name]),
    Object.values(expected),
    8,
  );
}

describe('against statsmodels', () => {
  it.each(['amount', 'flag', 'kind'])('gives the estimates, errors and p-values for %s', async (target) => {
    const report = await fit(target);
    for (const field of ['estimate', 'stdError', 'pValue']) {
      expectDigits(estimatesOf(report, field), reference.inference[target][field], 7);
    }
    expect(report.warnings).toEqual([]);
  });

  it('keeps the digits of a tiny p-value', async () => {
    const expected = reference.inference.amount.pValue[1];
    expect(expected).toBeLessThan(1e-100);
    expectDigits((await fit('amount')).coefficients[0].pValue, expected, 9);
  });

  it('measures each class against the first', async () => {
    const report = await fit('kind');
    expect(report.intercept).toBeNull();
    expect(report.intercepts.map(({ label }) => label)).toEqual(['y', 'z']);
    expect(report.referenceCategories).toEqual([{ column: 'group', category: 'north' }]);
  });

  it('cross-validates to the leave-one-out errors when each row is a fold', async () => {
    const table = Object.fromEntries(
      Object.entries(referenceTable).map(([name, all]) => [name, all.slice(0, 60)]),
    );
    const spec = {
      target: 'amount',
      features: ['a', 'b', 'noise'],
      validation: { testFraction: 0, folds: 60 },
    };
    const { crossValidation, crossValidationStddev } = (await trainLinear(table, spec)).report.metrics;
    expectMetrics({ mean: crossValidation.mae, stddev: crossValidationStddev.mae }, reference.leaveOneOut);
    expect(crossValidation).toMatchObject({ rowCount: 60, r2: null });
  });
});

describe('against scikit-learn', () => {
  it.each(reference.penalized)('fits $target with $params', async ({ target, params, estimate }) => {
    const report = await fit(target, { params });
    expectDigits(estimatesOf(report), estimate, 6);
    expect(new Set([...estimatesOf(report, 'stdError'), ...estimatesOf(report, 'pValue')])).toEqual(
      new Set([null]),
    );
    expect(codesOf(report)).toEqual([]);
  });

  it('gives the regression metrics', async () => {
    const { train: metrics } = (await fit('amount')).metrics;
    expectMetrics(metrics, reference.regression);
    expectMetrics(metrics.residuals, reference.residuals);
    expect(metrics.residuals.sample).toHaveLength(200);
    expect(metrics.residuals.sample[0].actual).toBe(referenceTable.amount[0]);
  });

  it.each([
    ['binary', 'flag', REFERENCE_FEATURES],
    ['tied', 'flag', ['group']],
    ['multiclass', 'kind', REFERENCE_FEATURES],
  ])('gives the %s classification metrics', async (name, target, features) => {
    const { train: metrics } = (await fit(target, { features })).metrics;
    expectMetrics(metrics, reference.classification[name].figures);
    expect(metrics.confusionMatrix).toEqual(reference.classification[name].confusionMatrix);
  });
});
