import { checkTrainSpec } from '#ml';
import { codesOf, refusal } from './support/checks.js';
import { specOf, times, train } from './support/tables.js';

const columns = Object.entries({ y: 'FLOAT', Age: 'INTEGER', town: 'STRING', day: 'DATE', tags: 'LIST' }).map(
  ([name, type]) => ({ name, type }),
);
const LINEAR = { algorithm: 'LINEAR_REGRESSION' };

describe('checkTrainSpec', () => {
  it.each([
    [{ target: undefined }, 'INVALID_REQUEST', /^target: required/],
    [{ target: 'age' }, 'UNKNOWN_COLUMN', /^target: .*Did you mean "Age"/],
    [{ features: ['twon'] }, 'UNKNOWN_COLUMN', /^features: .*Did you mean "town"/],
    [{ exclude: ['dya'] }, 'UNKNOWN_COLUMN', /^exclude: /],
    [{ features: ['Age', 'y'] }, 'INVALID_REQUEST', /"y" is the target/],
    [{ features: ['tags'] }, 'WRONG_COLUMN_TYPE', /"tags" is a LIST/],
    [{ exclude: ['Age', 'town', 'day'] }, 'NO_FEATURES', /Exclude fewer/],
    [{ ...LINEAR, target: 'town' }, 'WRONG_COLUMN_TYPE', /"town" is STRING.*LOGISTIC_REGRESSION/],
    [{ target: 'day' }, 'WRONG_COLUMN_TYPE', /"day" is DATE/],
    [{ target: 'tags', task: 'CLASSIFICATION' }, 'WRONG_COLUMN_TYPE', /list cannot be predicted/],
    [{ ...LINEAR, task: 'CLASSIFICATION' }, 'INVALID_PARAMETER', /does REGRESSION; got CLASSIFICATION/],
    [{ params: { l1Ratio: 2 } }, 'INVALID_PARAMETER', /l1Ratio: must be at least 0 and at most 1; got 2/],
    [{ params: { tolerance: 0 } }, 'INVALID_PARAMETER', /tolerance: must be above 0 and below 1; got 0/],
    [
      { ...LINEAR, params: { threshold: 0.3 } },
      'INVALID_PARAMETER',
      /threshold: LINEAR_REGRESSION does not take/,
    ],
    [{ params: { alpha: 1, maxDepth: 3 } }, 'INVALID_PARAMETER', /no algorithm .* alpha with maxDepth/],
    [{ algorithm: 'KMEANS' }, 'INVALID_REQUEST', /CLUSTERING has no target.*exclude/],
    [
      { ...LINEAR, metric: 'F1' },
      'INVALID_PARAMETER',
      /F1 does not apply to REGRESSION. Use one of RMSE, MAE, R2/,
    ],
    [{ ...LINEAR, classWeights: { strategy: 'BALANCED' } }, 'INVALID_PARAMETER', /has no classes/],
    [{ search: { params: {} } }, 'INVALID_PARAMETER', /at least one parameter/],
    [{ search: { params: { alpha: { min: 1 } } } }, 'INVALID_PARAMETER', /either values, or min and max/],
    [{ search: { params: { alpha: { min: 2, max: 1 } } } }, 'INVALID_PARAMETER', /not be above max/],
    [{ search: { params: { alpha: { min: 0, max: 1, scale: 'LOG' } } } }, 'INVALID_PARAMETER', /min above 0/],
    [
      { search: { params: { l1Ratio: { min: 0, max: 4 } } } },
      'INVALID_PARAMETER',
      /^search.params.l1Ratio: must be/,
    ],
    [
      { search: { count: 2, params: { alpha: { min: 0, max: 4 } } } },
      'INVALID_PARAMETER',
      /grid has 5 settings/,
    ],
    [
      { params: { alpha: 1 }, search: { params: { alpha: { values: [1] } } } },
      'INVALID_PARAMETER',
      /also set in params/,
    ],
    [
      { metric: 'MAE', search: { metric: 'R2', params: { alpha: { values: [1] } } } },
      'INVALID_PARAMETER',
      /Omit one/,
    ],
    [{ validation: { testFraction: 0.01 } }, 'TOO_FEW_ROWS', /20 usable rows are too few to split/],
    [{ validation: { testFraction: 0.95 } }, 'TOO_FEW_ROWS', /too few to split/],
    [{ validation: { folds: 17 } }, 'TOO_FEW_ROWS', /16 training rows are too few for 17 folds/],
  ])('refuses %j', (fields, code, pattern) => {
    expect(() => checkTrainSpec(specOf(fields), columns, 20)).toThrow(refusal(code, pattern));
  });

  it('leaves to training a parameter that depends on the task', async () => {
    const params = { threshold: 0.3 };
    expect(() => checkTrainSpec(specOf({ params }), columns, 20)).not.toThrow();
    await expect(train({ x: times(20, Math.sin), y: times(20, Math.cos) }, { params })).rejects.toEqual(
      refusal('INVALID_PARAMETER', /^params.threshold: .*regression/),
    );
  });

  it('reports the parameters used, and one that has no effect', async () => {
    const { report } = await train(
      { x: times(20, Math.sin), y: times(20, Math.cos) },
      { ...LINEAR, params: { l1Ratio: 1 } },
    );
    expect(report.params).toMatchObject({ alpha: 0, l1Ratio: 1, maxCategories: 100, threshold: null });
    expect(codesOf(report)).toEqual(['PARAMETER_IGNORED']);
  });
});
