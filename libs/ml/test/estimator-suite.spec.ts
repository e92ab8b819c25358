import { ALGORITHMS, hasTarget as taskHasTarget, ModelReport, Predictions } from '#contract';
import { loadModel, PredictionNotes, readModelFile, toOnnx } from '#ml';
import { ESTIMATORS } from '../src/estimators/registry.js';
import { codesOf, refusal } from './support/checks.js';
import { expectSamePredictions, runOnnx } from './support/onnx-runtime.js';
import { rowsOf, seededRandom, sourceOf, times, train } from './support/tables.js';

const TARGETS = {
  REGRESSION: { quantity: (signal) => signal },
  CLASSIFICATION: {
    'two classes': (signal) => signal > 0,
    'three classes': (signal) => (signal < -1 ? 'low' : signal < 1 ? 'middle' : 'top'),
  },
  CLUSTERING: { 'no target': (signal) => signal },
  PROJECTION: { 'no target': (signal) => signal },
  OUTLIER_DETECTION: { 'no target': (signal) => signal },
};

const QUICK_PARAMS = {
  RANDOM_FOREST: { treeCount: 15 },
  GRADIENT_BOOSTING: { treeCount: 30 },
  ISOLATION_FOREST: { treeCount: 20 },
  KMEANS: { restarts: 2 },
  PCA: { k: 2 },
};

const cases = Object.entries(ALGORITHMS).flatMap(([algorithm, { tasks }]) =>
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
  const { onnx, explanations, streaming } = ALGORITHMS[algorithm].capabilities;
  const hasTarget = taskHasTarget(task);
  const itWithTarget = hasTarget ? it : () => undefined;
  const common = {
    algorithm,
    task,
    validation: { testFraction: 0.2 },
    params: QUICK_PARAMS[algorithm],
    ...(hasTarget ? {} : { target: undefined, exclude: ['y'] }),
  };
  const fit = (data, fields, options) => train(data, { ...common, ...fields }, options);
  const quality = (metrics) =>
    metrics.r2 ?? metrics.accuracy ?? metrics.meanSquaredDistance ?? metrics.outlierShare;
  const expectLearned = (metrics, minQuality) => {
    if (hasTarget) expect(quality(metrics)).toBeGreaterThan(minQuality);
    // The features' variances sum to 8/3, which is what a model that learned nothing leaves.
    else expect(quality(metrics)).toBeLessThan(task === 'OUTLIER_DETECTION' ? 0.25 : 1.5);
    expect(quality(metrics)).toBeGreaterThan(0);
  };

  it('learns, and reports in the shape of the contract', async () => {
    const { report, isDeterministic } = await fit(table, { validation: { testFraction: 0.2, folds: 3 } });
    expect(ModelReport.parse(report)).toEqual(report);
    expect(isDeterministic).toBe(true);
    expectLearned(report.metrics.test, 0.8);
    expectLearned(report.metrics.crossValidation, 0.8);
    expect(report.importances?.features.map(({ feature }) => feature)).toEqual(
      hasTarget ? ['a', 'shade', 'b'] : undefined,
    );
  });

  it('holds rows out by default only when it has a target', async () => {
    const { metrics } = (await fit(tableOf(100), { validation: {} })).report;
    expect(metrics.train.rowCount).toBe(hasTarget ? 80 : 100);
  });

  it('predicts after saving and loading as it did in training', async () => {
    const { file, report } = await fit(table, { validation: { testFraction: 0 } });
    const unaligned = Buffer.concat([Buffer.alloc(3), file]).subarray(3);
    const { predictions } = loadModel(unaligned).predictRows(rowsOf(table));
    const errors = predictions.map(({ prediction, outputs }, row) => {
      if (task === 'REGRESSION') return Math.abs(prediction - table.y[row]);
      if (task === 'CLASSIFICATION') return Number(prediction !== table.y[row]);
      return task === 'OUTLIER_DETECTION' ? Number(prediction === true) : outputs[0].value ** 2;
    });
    const { mae, accuracy, outlierShare, meanSquaredDistance } = report.metrics.train;
    const firstVariance = report.components && (report.components[0].explainedVariance * 2599) / 2600;
    const expected = firstVariance ?? outlierShare ?? meanSquaredDistance ?? mae ?? 1 - accuracy;
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeCloseTo(expected, 12);
  });

  it('gives the same model for a seed, and another for another', async () => {
    const [first, again, other] = await Promise.all(
      [5, 5, 6].map((seed) => fit(table, { validation: { testFraction: 0.2, seed } })),
    );
    expect(again.file).toEqual(first.file);
    expect(again.report).toEqual(first.report);
    expect(other.file).not.toEqual(first.file);
  });

  it('gives the same model whatever the memory budget and the size of chunks', async () => {
    const fields = { validation: { testFraction: 0.2, folds: 2 } };
    const roomy = await fit(table, fields);
    // The smallest budget that the estimator accepts, to within a fifth.
    for (let memoryBudgetBytes = 0; ; memoryBudgetBytes = Math.max(100_000, memoryBudgetBytes * 1.2)) {
      const tight = await fit(table, fields, { memoryBudgetBytes, chunkRows: 333 }).catch((error) => error);
      if (!streaming && tight.code === 'MEMORY_LIMIT') continue;
      expect(tight.report).toEqual(roomy.report);
      expect(tight.file).toEqual(roomy.file);
      expect(tight.reads).toBeGreaterThan(roomy.reads);
      if (memoryBudgetBytes > 0) break;
    }
  });

  it('trains in almost no memory if it declares streaming, and otherwise suggests maxRows', async () => {
    const training = fit(table, {}, { memoryBudgetBytes: 1000 });
    if (!streaming) await expect(training).rejects.toEqual(refusal('MEMORY_LIMIT', /maxRows/));
    else expectLearned((await training).report.metrics.test, 0.8);
  });

  it('exports to ONNX with the same predictions if it declares that, and otherwise refuses', async () => {
    const { file, model } = await fit(table);
    const exporting = toOnnx(readModelFile(file));
    if (!onnx) return expect(exporting).rejects.toEqual(refusal('NOT_EXPORTABLE', /ONNX/));
    expectSamePredictions(await runOnnx(await exporting, rows), model.predictRows(rows).predictions);
  });

  it('explains a prediction in parts that add up to it if it declares that, and otherwise refuses', async () => {
    const { model } = await fit({ shade: table.shade, a: table.a, b: table.b, y: table.y });
    const asking = () => model.predictRows(rows, { explain: true });
    if (!explanations) return expect(asking).toThrow(refusal('INVALID_PARAMETER', /cannot explain/));
    const sizes = { shade: 0, a: 0, b: 0 };
    for (const { prediction, probabilities, explanation } of Predictions.parse(asking()).predictions) {
      const { scale, label, base, contributions } = explanation;
      const total = contributions.reduce((sum, { value }) => sum + value, base);
      for (const { feature, value } of contributions) sizes[feature] += Math.abs(value);
      const probability = probabilities?.find((one) => one.label === label).probability;
      if (probabilities?.length > 2) expect(label).toBe(prediction);
      if (scale !== 'LOG_ODDS') expect(total).toBeCloseTo(probability ?? prediction, 6);
      else if (probabilities.length === 2) expect(1 / (1 + Math.exp(-total))).toBeCloseTo(probability, 6);
    }
    expect(sizes.a).toBeGreaterThan(sizes.shade);
    expect(sizes.shade).toBeGreaterThan(sizes.b);
  });

  it('predicts one row as it does in a batch or a frame', async () => {
    const { model } = await fit(table);
    const { predictions } = model.predictRows(rows);
    expect(rows.map((row) => model.predictRows([row]).predictions[0])).toEqual(predictions);
    const source = sourceOf(table, { chunkRows: rows.length });
    const { value: frame } = await source.read(model.requestFor(source.columns)).next();
    const options = { explain: explanations };
    const records = model.predictRecords(frame, new PredictionNotes(), options);
    expect(records).toEqual(model.predictRows(rows, options).predictions);
    const columns = model.predictColumns(frame, new PredictionNotes(), options);
    const cellsAt = (row) =>
      model
        .outputColumns(options)
        .map(({ name, labels }, index) => [name, labels?.[columns[index][row]] ?? columns[index][row]]);
    expect(records.map((_, row) => cellsAt(row))).toEqual(
      records.map(({ prediction, probabilities, outputs, explanation }) => [
        ['prediction', prediction],
        ...(probabilities ?? []).map(({ label, probability }) => [`probability_${label}`, probability]),
        ...outputs.map(({ name, value }) => [name, value]),
        ...(explanation ? [['explanation_base', explanation.base]] : []),
        ...(explanation?.contributions ?? []).map(({ feature, value }) => [`contribution_${feature}`, value]),
      ]),
    );
    expect(model.predictRows([])).toEqual({ predictions: [], warnings: [] });
  });

  it.each([0, 1])('refuses %i rows', async (rowCount) => {
    const types = { y: sourceOf(table).columns.at(-1).type };
    const training = fit(tableOf(rowCount), { validation: { testFraction: 0 } }, { types });
    await expect(training).rejects.toEqual(refusal('TOO_FEW_ROWS'));
  });

  itWithTarget('says so when the target has one value', async () => {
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
    const replaceEvery = (values, every, replacement) =>
      values.map((value, row) => (row % every === 0 ? replacement : value));
    const { report, model } = await fit({
      a: replaceEvery(replaceEvery(table.a, 29, null), 97, -Infinity),
      b: replaceEvery(table.b, 41, Number.MAX_VALUE),
      shade: replaceEvery(table.shade, 31, null),
      y: replaceEvery(table.y, 26, null),
    });
    expect(ModelReport.parse(report).droppedRowCount).toBe(hasTarget ? 100 : 0);
    expect(report.metrics.train.rowCount + report.metrics.test.rowCount).toBe(hasTarget ? 2500 : 2600);
    expect(codesOf(report)).toEqual(
      expect.arrayContaining([...(hasTarget ? ['MISSING_TARGET'] : []), 'MISSING_VALUES', 'INFINITE_VALUES']),
    );
    expectLearned(report.metrics.test, 0.75);
    const result = model.predictRows([{ a: null, b: 'Infinity', shade: 'pink' }]);
    expect(codesOf(result)).toEqual(['MISSING_VALUES', 'INFINITE_VALUES', 'UNSEEN_CATEGORY']);
    expect(/training mean/.test(result.warnings[0].message)).toBe(!ESTIMATORS[algorithm].takesRawNumbers);
    expect(result.predictions).toEqual(JSON.parse(JSON.stringify(result.predictions)));
  });

  it('reports progress that only rises, up to 1', async () => {
    const seen = [];
    await fit(table, { validation: { folds: 2 } }, { onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual([...new Set(seen)].sort());
    expect(seen.length).toBeGreaterThan(4);
    expect(seen.at(-1)).toBe(1);
  });
});
