import fc from 'fast-check';
import { ModelReport } from '#contract';
import { LogisticLoss } from '../src/linear/logistic-loss.js';
import { minimizeByNewton } from '../src/linear/newton.js';
import { penaltyOf } from '../src/linear/penalty.js';
import { minimizeByQuasiNewton } from '../src/linear/quasi-newton.js';
import { codesOf, coefficientOf, estimatesOf, expectDigits, messageOf, refusal } from './support/checks.js';
import { reference, REFERENCE_FEATURES, referenceTable } from './support/reference.js';
import { rowsOf, seededRandom, times, trainLinear } from './support/tables.js';

const LINEAR = { algorithm: 'LINEAR_REGRESSION' };
const { a, b, flag } = referenceTable;

describe('collinear features', () => {
  it.each(['amount', 'flag'])('get 0 and a warning, and leave the rest of %s as it was', async (target) => {
    const table = { ...referenceTable, mix: a.map((value, row) => 3 * value - b[row] + 7) };
    const { report } = await trainLinear(table, { target, features: ['a', 'b', 'mix', 'noise', 'group'] });
    expect(messageOf(report, 'COLLINEAR_FEATURES')).toContain('"mix"');
    expect(coefficientOf(report, 'mix')).toMatchObject({ estimate: 0, stdError: null, pValue: null });
    for (const field of ['estimate', 'stdError']) {
      expectDigits(estimatesOf(report, field).toSpliced(3, 1), reference.inference[target][field], 7);
    }
  });

  it('share the effect under a ridge penalty', async () => {
    const { report } = await trainLinear(
      { a, copy: a, y: referenceTable.amount },
      { params: { alpha: 0.1 } },
    );
    expectDigits(report.coefficients[0].estimate, report.coefficients[1].estimate, 10);
  });
});

describe('linear regression', () => {
  it('fits more features than rows exactly, without standard errors', async () => {
    const random = seededRandom(3);
    const table = Object.fromEntries(
      [...times(40, (index) => `x${index}`), 'y'].map((name) => [name, times(6, random)]),
    );
    const { report } = await trainLinear(table);
    expect(codesOf(report)).toEqual(expect.arrayContaining(['COLLINEAR_FEATURES', 'NO_STANDARD_ERRORS']));
    expect(report.coefficients.filter(({ estimate }) => estimate !== 0)).toHaveLength(5);
    expect(report.metrics.train.rmse).toBeLessThan(1e-10);
  });

  it('keeps its digits far from the origin', async () => {
    const { report } = await trainLinear({
      x: times(50, (row) => 1e12 + row / 4),
      y: times(50, (row) => 1e13 + row),
    });
    expectDigits([report.intercept, report.coefficients[0].estimate], [6e12, 4], 12);
  });

  it.each([10, 90])('gives differences of group means for %i categories', async (groups) => {
    const group = times(groups * 4, (row) => `g${100 + (row % groups)}`);
    const y = times(groups * 4, (row) => 5 + (row % groups) / 2 + (row < groups * 2 ? 1 : -1));
    const { report } = await trainLinear({ group, y }, LINEAR);
    expectDigits(
      estimatesOf(report),
      times(groups, (index) => index / 2 || 5),
      10,
    );
    // The residual variance is 4/3, and each mean is of four rows.
    expectDigits(
      estimatesOf(report, 'stdError'),
      times(groups, (index) => Math.sqrt((index ? 2 : 1) / 3)),
      10,
    );
  });

  it('refuses too many terms', async () => {
    const table = {
      shop: times(4000, (row) => `s${row % 1500}`),
      item: times(4000, (row) => `i${row % 999}`),
    };
    const training = trainLinear(
      { ...table, y: times(4000, Math.sqrt) },
      { params: { maxCategories: 2000 } },
    );
    await expect(training).rejects.toEqual(refusal('TOO_MANY_FEATURES', /2497 terms.*maxCategories/));
  });
});

describe('logistic regression', () => {
  const separable = { a, y: a.map((value) => value > 50) };

  it('warns of separable data and still classifies it', async () => {
    const { report } = await trainLinear(separable);
    expect(codesOf(report)).toEqual(['TARGET_LEAK', 'SEPARABLE_DATA']);
    expect(report.coefficients[0]).toMatchObject({ stdError: null, pValue: null });
    expect(report.metrics.train.accuracy).toBe(1);
    expect(codesOf((await trainLinear(separable, { params: { alpha: 0.01 } })).report)).toEqual([
      'TARGET_LEAK',
    ]);
  });

  it('names a category that separates, and keeps the errors of the others', async () => {
    const table = Object.fromEntries(
      Object.entries(referenceTable).map(([name, values]) => [
        name,
        [...values, ...times(3, (row) => ({ group: 'south', flag: 1 })[name] ?? values[row])],
      ]),
    );
    const { report } = await trainLinear(table, { target: 'flag', features: REFERENCE_FEATURES });
    expect(messageOf(report, 'SEPARABLE_DATA')).toMatch(/of "group=south" have/);
    expectDigits(estimatesOf(report, 'stdError').slice(0, -1), reference.inference.flag.stdError, 7);
    expect(coefficientOf(report, 'group=south').stdError).toBeNull();
  });

  it('does not take one far outlier for a separation', async () => {
    const plain = await trainLinear({ a, y: flag });
    const { report } = await trainLinear({ a: [...a, 9_999_999], y: [...flag, 1] });
    expect(report.warnings).toEqual([]);
    expectDigits(estimatesOf(report), estimatesOf(plain.report), 6);
  });

  it('warns when it is stopped early', async () => {
    const { report } = await trainLinear({ a, y: flag }, { params: { maxIterations: 1 } });
    expect(codesOf(report)).toEqual(['NOT_CONVERGED']);
    expect(report.coefficients[0].stdError).toBeNull();
  });

  it('predicts the last class above the threshold', async () => {
    const { model } = await trainLinear({ a, y: flag }, { params: { threshold: 0.2 } });
    const { predictions } = model.predictRows(rowsOf({ a }));
    expect(predictions.map(({ prediction }) => prediction)).toEqual(
      predictions.map(({ probabilities }) => Number(probabilities[1].probability > 0.2)),
    );
    await expect(trainLinear({ a, y: referenceTable.kind }, { params: { threshold: 0.2 } })).rejects.toEqual(
      refusal('INVALID_PARAMETER', /two classes/),
    );
  });

  it('fits a model too large for Newton’s method to the class shares of each category', async () => {
    const [shops, classes] = [80, 30];
    const rows = times(shops, (shop) =>
      times(classes + 5, (row) => [`s${shop}`, `c${row < classes ? row : shop % classes}`]),
    ).flat();
    const { report, model } = await trainLinear({
      shop: rows.map(([shop]) => shop),
      y: rows.map(([, label]) => label),
    });
    expect(codesOf(report)).toEqual(['NO_STANDARD_ERRORS']);
    const [{ prediction, probabilities }] = model.predictRows([{ shop: 's37' }]).predictions;
    expect(prediction).toBe('c7');
    expect(probabilities.find(({ label }) => label === 'c7').probability).toBeCloseTo(6 / 35, 4);
  });

  it.each([0, 0.5, 1])('reaches one minimum with either solver at l1Ratio %d', async (l1Ratio) => {
    const columns = [
      a.map((x) => (x - 50) / 10),
      b.map((x) => (x - 1) * 4),
      referenceTable.noise.map((x) => x / 300),
    ];
    const design = {
      numericCount: 3,
      categoryCounts: [],
      terms: columns.map(() => ({ scale: 1, deviation: 1 })),
    };
    const batch = {
      rowCount: a.length,
      numbers: Float64Array.from(columns.flat()),
      codes: new Int32Array(0),
      target: Float64Array.from(flag),
    };
    const params = { alpha: 0.03, l1Ratio, standardize: true, maxIterations: 300, tolerance: 1e-14 };
    const data = { design, rowCount: a.length, batches: [batch] };
    const loss = new LogisticLoss(data, 2, penaltyOf(design, params, 1), new Set());
    const start = new Float64Array(4);
    const exact = await minimizeByNewton(loss, start, params, () => undefined);
    const quasi = await minimizeByQuasiNewton(
      loss,
      start,
      new Float64Array(4).fill(4),
      params,
      () => undefined,
    );
    expect(quasi.converged).toBe(true);
    expectDigits([...quasi.point.weights], [...exact.point.weights], 4);
  });
});

it('gives a finite report or a clear error on any small table', async () => {
  const number = fc.oneof(fc.double(), fc.integer({ min: -2, max: 2 }), fc.constant(null));
  const row = fc.tuple(number, number, fc.constantFrom('p', 'q', 'r', null), number, fc.nat(2));
  const params = fc.constantFrom({}, { alpha: 0.1 }, { alpha: 0.01, l1Ratio: 1, standardize: false });
  const validation = fc.constantFrom({ testFraction: 0 }, { testFraction: 0.3, folds: 2 });
  const table = fc.array(row, { minLength: 2, maxLength: 30, size: 'max' });
  let trained = 0;
  const property = fc.asyncProperty(
    table,
    fc.boolean(),
    params,
    validation,
    async (rows, isLinear, params, validation) => {
      const [u, v, w, quantity, label] = times(5, (column) => rows.map((cells) => cells[column]));
      const spec = {
        features: ['u', 'v', 'w'],
        task: isLinear ? 'REGRESSION' : 'CLASSIFICATION',
        params,
        validation,
      };
      const types = { u: 'FLOAT', v: 'FLOAT', y: 'FLOAT' };
      const outcome = await trainLinear({ u, v, w, y: isLinear ? quantity : label }, spec, { types }).catch(
        (error) => error,
      );
      if (!outcome.report) return expect(['TOO_FEW_ROWS', 'SINGLE_CLASS']).toContain(outcome.code);
      expect(ModelReport.safeParse(outcome.report).error).toBeUndefined();
      trained++;
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(trained).toBeGreaterThan(100);
});
