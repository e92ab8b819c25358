import { ModelReport } from '#contract';
import { loadModel, PredictionNotes } from '#ml';
import { ESTIMATORS } from '../src/estimators/registry.js';
import { codesOf, refusal } from './support/checks.js';
import { rowsOf, seededRandom, sourceOf, times, train } from './support/tables.js';

const TARGETS = {
  REGRESSION: { quantity: (signal) => signal },
  CLASSIFICATION: {
    'two classes': (signal) => signal > 0,
    'three classes': (signal) => (signal < -1 ? 'low' : signal < 1 ? 'middle' : 'top'),
  },
};

const cases = Object.entries(ESTIMATORS).flatMap(([algorithm, { tasks }]) =>
  tasks.flatMap((task) => Object.entries(TARGETS[task]).map(([name, make]) => [algorithm, name, task, make])),
);

describe.each(cases)('%s on %s', (algorithm, _name, task, makeTarget) => {
  function tableOf(rowCount) {
    const random = seededRandom(11);
    const a = times(rowCount, () => random() * 6 - 3);
    const b = times(rowCount, () => random() * 1000);
    const shade = times(rowCount, () => ['red', 'green', 'blue'][Math.floor(random() * 3)]);
    const noise = () => Math.log(1 / random() - 1) / 4;
    return {
      a,
      b,
      shade,
      y: times(rowCount, (row) => makeTarget(a[row] + (shade[row] === 'red') + noise())),
    };
  }
  const table = tableOf(2600);
  const rows = rowsOf(table).slice(0, 40);
  const fit = (data, fields, options) => train(data, { algorithm, task, validation: {}, ...fields }, options);
  const quality = (metrics) => metrics.r2 ?? metrics.accuracy;

  it('learns, and reports in the shape of the contract', async () => {
    const { report } = await fit(table, { validation: { folds: 3 } });
    expect(ModelReport.parse(report)).toEqual(report);
    expect(quality(report.metrics.test)).toBeGreaterThan(0.8);
    expect(quality(report.metrics.crossValidation)).toBeGreaterThan(0.8);
  });

  it('predicts after saving and loading as it did in training', async () => {
    const { file, report } = await fit(table, { validation: { testFraction: 0 } });
    const unaligned = Buffer.concat([Buffer.alloc(3), file]).subarray(3);
    const { predictions } = loadModel(unaligned).predictRows(rowsOf(table));
    const errors = predictions.map(({ prediction }, row) =>
      task === 'REGRESSION' ? Math.abs(prediction - table.y[row]) : Number(prediction !== table.y[row]),
    );
    const { mae, accuracy } = report.metrics.train;
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeCloseTo(mae ?? 1 - accuracy, 12);
  });

  it('gives the same model for a seed, and another for another', async () => {
    const [first, again, other] = await Promise.all(
      [5, 5, 6].map((seed) => fit(table, { validation: { seed } })),
    );
    expect(again.file).toEqual(first.file);
    expect(again.report).toEqual(first.report);
    expect(other.file).not.toEqual(first.file);
  });

  it('gives the same model whatever the memory budget and the size of chunks', async () => {
    const fields = { validation: { folds: 2 } };
    const roomy = await fit(table, fields);
    for (const options of [{ memoryBudgetBytes: 0, chunkRows: 333 }, { memoryBudgetBytes: 100_000 }]) {
      const tight = await fit(table, fields, options);
      expect(tight.report).toEqual(roomy.report);
      expect(tight.file).toEqual(roomy.file);
      expect(tight.reads).toBeGreaterThan(roomy.reads);
    }
  });

  it('predicts one row as it does in a batch or a frame', async () => {
    const { model } = await fit(table);
    const { predictions } = model.predictRows(rows);
    expect(rows.map((row) => model.predictRows([row]).predictions[0])).toEqual(predictions);
    const source = sourceOf(table, { chunkRows: rows.length });
    const { value: frame } = await source.read(model.requestFor(source.columns)).next();
    const framed = [...model.predictFrame(frame, new PredictionNotes()).predictions];
    expect(framed.map((value) => model.labels?.[value] ?? value)).toEqual(
      predictions.map((one) => one.prediction),
    );
    expect(model.predictRows([])).toEqual({ predictions: [], warnings: [] });
  });

  it.each([0, 1])('refuses %i rows', async (rowCount) => {
    const types = { y: sourceOf(table).columns.at(-1).type };
    const training = fit(tableOf(rowCount), { validation: { testFraction: 0 } }, { types });
    await expect(training).rejects.toEqual(refusal('TOO_FEW_ROWS'));
  });

  it('says so when the target has one value', async () => {
    const training = fit({ ...table, y: table.y.map(() => table.y[0]) });
    if (task === 'CLASSIFICATION') return expect(training).rejects.toEqual(refusal('SINGLE_CLASS', /"y"/));
    const { report, model } = await training;
    expect(codesOf(report)).toContain('CONSTANT_TARGET');
    expect(model.predictRows(rows).predictions[9].prediction).toBe(table.y[0]);
  });

  it('is not moved by constant or empty columns, even when they are named', async () => {
    const padding = {
      same: table.a.map(() => 0.1),
      word: table.a.map(() => 'w'),
      none: table.a.map(() => null),
    };
    const plain = await fit(table);
    const padded = await fit(
      { ...padding, ...table },
      { features: ['same', 'word', 'none', 'a', 'b', 'shade'] },
    );
    expect(ModelReport.parse(padded.report).features).toHaveLength(6);
    expect(quality(padded.report.metrics.test)).toBeCloseTo(quality(plain.report.metrics.test), 9);
  });

  it('trains and predicts through missing and infinite values', async () => {
    const holes = (values, every, hole) => values.map((value, row) => (row % every === 0 ? hole : value));
    const { report, model } = await fit({
      a: holes(holes(table.a, 29, null), 97, -Infinity),
      b: holes(table.b, 41, Number.MAX_VALUE),
      shade: holes(table.shade, 31, null),
      y: holes(table.y, 26, null),
    });
    expect(ModelReport.parse(report).droppedRowCount).toBe(100);
    expect(report.metrics.train.rowCount + report.metrics.test.rowCount).toBe(2500);
    expect(codesOf(report)).toEqual(
      expect.arrayContaining(['MISSING_TARGET', 'MISSING_VALUES', 'INFINITE_VALUES']),
    );
    expect(quality(report.metrics.test)).toBeGreaterThan(0.75);
    const answer = model.predictRows([{ a: null, b: 'Infinity', shade: 'pink' }]);
    expect(codesOf(answer)).toEqual(['MISSING_VALUES', 'INFINITE_VALUES', 'UNSEEN_CATEGORY']);
    expect(answer.predictions).toEqual(JSON.parse(JSON.stringify(answer.predictions)));
  });

  it('reports progress that only rises, up to 1', async () => {
    const seen = [];
    await fit(table, { validation: { folds: 2 } }, { onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual([...new Set(seen)].sort());
    expect(seen.length).toBeGreaterThan(4);
    expect(seen.at(-1)).toBe(1);
  });
});
