import { describeWithData } from '../../../../test/support/shared-data.js';
import { readCsv } from '../support/public-data.js';
import { train } from '../support/tables.js';

const TIMEOUT_MS = 300_000;

describeWithData('boosting with default settings and 5 folds', () => {
  it.each([
    ['adult', 'income', 'areaUnderRoc', 0.925],
    ['california_housing', 'median_house_value', 'r2', 0.825],
  ])(
    'on %s predicts %s with %s of at least %d',
    async (name, target, metric, minScore) => {
      const spec = { algorithm: 'GRADIENT_BOOSTING', target, validation: { folds: 5, testFraction: 0 } };
      const { report } = await train(await readCsv(`ml/${name}.csv`), spec);
      expect(report.metrics.crossValidation[metric]).toBeGreaterThanOrEqual(minScore);
    },
    TIMEOUT_MS,
  );
});
