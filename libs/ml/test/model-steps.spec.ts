import { codesOf, refusal } from './support/checks.js';
import { seededRandom, sourceOf, times, train } from './support/tables.js';

const ROWS = 120;
const random = seededRandom(4);
const raw = times(ROWS, () => random() * 9);
const table = {
  raw,
  unused: times(ROWS, random),
  y: raw.map((value) => 'abc'[Math.floor((value + random() * 3) / 4)]),
};

/** Centres `raw` on the mean of the training rows, and records the rows of every call. */
function centring(keeps = () => true) {
  const calls = [];
  const list = (rows) => [...rows.within(0, ROWS)];
  return {
    calls,
    columns: [
      { name: 'centred', type: 'FLOAT' },
      { name: 'y', type: 'STRING' },
    ],
    async fit(rows) {
      const call = { fitted: list(rows), applied: [], releases: 0 };
      calls.push(call);
      const mean = call.fitted.reduce((sum, row) => sum + raw[row], 0) / rows.rowCount;
      const prepare = (kept) => {
        const source = sourceOf({
          centred: kept.map((row) => raw[row] - mean),
          y: kept.map((row) => table.y[row]),
        });
        const read = (request) => {
          if (call.releases > 0) throw new Error('Read after release.');
          return source.read(request);
        };
        return { ...source, read };
      };
      return {
        training: prepare(call.fitted.filter((row) => keeps(table.y[row]))),
        apply: async (other) => (call.applied.push(...list(other)), prepare(list(other))),
        store: async (features) => ({
          stored: { mean, features, $array: { $$array: 1 } },
          inputs: [{ name: 'raw', type: 'FLOAT' }],
          reports: [{ kind: 'centre' }],
        }),
        release: async () => void call.releases++,
      };
    },
  };
}

describe('a model’s steps', () => {
  it('never learn from a row that they are scored on, nor from a test row', async () => {
    const preparer = centring();
    const search = { params: { alpha: { values: [0.01, 0.1, 1] } } };
    await train(table, { search, validation: { folds: 3 } }, { preparer });
    // The final model, then three folds that the candidates share, then three of cross-validation.
    const [final, ...folds] = preparer.calls;
    expect([final.fitted.length, final.applied.length, folds.length]).toEqual([96, 24, 6]);
    for (const { fitted, applied, releases } of preparer.calls) {
      expect(fitted.filter((row) => applied.includes(row) || final.applied.includes(row))).toEqual([]);
      expect(releases).toBe(1);
    }
    for (const { fitted, applied } of folds)
      expect(new Set([...fitted, ...applied])).toEqual(new Set(final.fitted));
  });

  it('are stored with the model, whose inputs are the raw columns', async () => {
    const { report, model } = await train(
      table,
      { algorithm: 'LOGISTIC_REGRESSION' },
      { preparer: centring() },
    );
    expect(report).toMatchObject({
      features: ['raw'],
      inputs: [{ name: 'raw' }],
      steps: [{ kind: 'centre' }],
    });
    expect(model.features).toEqual([{ name: 'centred', type: 'FLOAT' }]);
    const mean = raw.reduce((sum, value) => sum + value) / ROWS;
    expect(model.preparation).toEqual({ mean, features: ['centred'], $array: { $$array: 1 } });
  });

  it.each(['LOGISTIC_REGRESSION', 'DECISION_TREE', 'RANDOM_FOREST', 'GRADIENT_BOOSTING'])(
    'may remove a whole class from the training rows of %s',
    async (algorithm) => {
      const fields = { algorithm, classWeights: { strategy: 'BALANCED' }, validation: { folds: 2 } };
      const { report } = await train(table, fields, { preparer: centring((label) => label !== 'a') });
      expect(codesOf(report)).toContain('RARE_CLASSES');
      expect(report.metrics.train.classes[0].rowCount).toBe(0);
      expect(report.metrics.train.accuracy).toBeGreaterThan(0.7);
      expect(report.metrics.test).toMatchObject({ rowCount: 24, classes: [{ recall: 0 }, {}, {}] });
    },
  );

  it.each([
    ['SINGLE_CLASS', (label) => label === 'a'],
    ['TOO_FEW_ROWS', () => false],
  ])('are released when they cause %s', async (code, keeps) => {
    const preparer = centring(keeps);
    await expect(train(table, {}, { preparer })).rejects.toEqual(refusal(code, /The steps/));
    expect(preparer.calls.map(({ releases }) => releases)).toEqual([1]);
  });
});
