import { ALGORITHM_NAMES, supports } from '#contract';
import { readModelFile, toOnnx } from '#ml';
import { expectSamePredictions, runOnnx } from './support/onnx-runtime.js';
import { rowsOf, seededRandom, times, train } from './support/tables.js';

const random = seededRandom(7);
const ROWS = 500;
const sometimes = (share, make) => times(ROWS, (row) => (random() < share ? null : make(row)));
const FEATURES = {
  town: sometimes(0.15, () => `tøwn ${Math.floor(random() ** 2 * 30)}`),
  size: sometimes(0.15, () => random() * 10),
  // These differ only beyond single precision.
  serial: sometimes(0, () => 1e9 + random()),
  colour: sometimes(0.01, () => ['red', 'green', 'blue'][Math.floor(random() * 3)]),
  isNew: sometimes(0.05, () => random() < 0.4),
};
const SIGNAL = rowsOf(FEATURES).map(
  ({ town, size, serial, colour, isNew }) =>
    (size ?? 14) / 3 +
    3 * (serial - 1e9) +
    (Number(town?.slice(5) ?? 2) % 3) +
    Number(colour === 'red') -
    Number(isNew) +
    random() * 2,
);
const TARGETS = {
  numbers: SIGNAL,
  'two classes': SIGNAL.map((value) => (value > 5.5 ? 'yes' : 'no')),
  'three classes': SIGNAL.map((value) => (value > 6.5 ? 'high' : value > 4.5 ? 'middle' : 'low')),
};
const TRAINING_ROWS = rowsOf(FEATURES);
const ODD_ROWS = [
  { town: null, size: null, serial: null, colour: null, isNew: null },
  ...TRAINING_ROWS.slice(0, 20).flatMap((row) => [
    { ...row, town: 'nowhere', colour: 'mauve' },
    { ...row, town: '(other)', colour: '(missing)' },
    { ...row, serial: null, colour: null },
    ...[Infinity, -Infinity, Number.MAX_VALUE, -1e6].map((size) => ({ ...row, size })),
  ]),
];

function adjacent(value, step) {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += step;
  return new Float64Array(bits.buffer)[0];
}

/** Rows with a number on a split's threshold, and on the doubles either side of it. */
function thresholdRows({ state }) {
  const thresholds = state.thresholds ?? state.splits ?? [];
  return Array.from(thresholds)
    .slice(0, 200)
    .flatMap((threshold, split) => {
      const name = ['size', 'serial'][state.features[split]];
      if (!name || !Number.isFinite(threshold)) return [];
      return times(4, (row) =>
        [-1n, 0n, 1n].map((step) => ({
          ...TRAINING_ROWS[(split + 97 * row) % ROWS],
          [name]: adjacent(threshold, step),
        })),
      ).flat();
    });
}

async function exported(table, fields, options = {}) {
  const { file, model } = await train(table, fields, options);
  const stored = readModelFile(file);
  return { model, stored, onnx: await toOnnx(stored) };
}

async function expectParity({ model, onnx }, rows, onnxRows = rows) {
  const onnxResult = await runOnnx(onnx, onnxRows);
  expectSamePredictions(onnxResult, model.predictRows(rows).predictions);
  return onnxResult;
}

const CASES = [
  ['LINEAR_REGRESSION', 'numbers', {}],
  ['LOGISTIC_REGRESSION', 'two classes', { threshold: 0.3 }],
  ['LOGISTIC_REGRESSION', 'three classes', {}],
  ['LOGISTIC_REGRESSION', 'three classes', { alpha: 0.01 }],
  ...Object.keys(TARGETS).flatMap((target) => [
    ['DECISION_TREE', target, {}],
    ['RANDOM_FOREST', target, { treeCount: 10 }],
    ['GRADIENT_BOOSTING', target, { treeCount: 15 }],
  ]),
  ['KMEANS', 'no target', { k: 4, restarts: 1 }],
  ['KMEANS', 'no target', { k: 3, restarts: 1, standardize: false }],
  ['PCA', 'no target', { k: 3 }],
  ['PCA', 'no target', { k: 1, standardize: false }],
  ['ISOLATION_FOREST', 'no target', { treeCount: 20, contamination: 0.1 }],
];
const ONE_CASE_EACH = [...new Map(CASES.map((one) => [one[0], one])).values()];

function exportedCase([algorithm, target, params], features = FEATURES) {
  const y = TARGETS[target];
  const fields = {
    algorithm,
    target: y && 'y',
    features: Object.keys(features),
    params: { ...params, maxCategories: 20 },
  };
  return exported(y ? { ...features, y } : features, fields);
}

describe('ONNX Runtime agrees with Assay', () => {
  it('is tried on every algorithm that declares ONNX', () => {
    expect(ONE_CASE_EACH.map(([algorithm]) => algorithm).sort()).toEqual(
      ALGORITHM_NAMES.filter((name) => supports(name, 'onnx')).sort(),
    );
  });

  it.each(CASES)('%s on %s with %j', async (...one) => {
    const made = await exportedCase(one);
    const onThresholds = thresholdRows(made.stored);
    expect(onThresholds.length > 0).toBe(/TREE|FOREST|BOOSTING/.test(one[0]));
    const { values } = await expectParity(made, [...TRAINING_ROWS, ...ODD_ROWS, ...onThresholds]);
    expect(new Set(values.prediction).size).toBeGreaterThan(1);
  });

  it.each(ONE_CASE_EACH)('%s with one number alone, and one text alone', async (...one) => {
    for (const name of ['size', 'town'])
      await expectParity(await exportedCase(one, { [name]: FEATURES[name] }), [
        ...TRAINING_ROWS,
        ...ODD_ROWS,
      ]);
  });

  it.each(ONE_CASE_EACH)('%s on one row, and on none', async (...one) => {
    const made = await exportedCase(one);
    await expectParity(made, [TRAINING_ROWS[0]]);
    expect(Object.values((await runOnnx(made.onnx, [])).values).flat()).toEqual([]);
  });

  it.each(['DECISION_TREE', 'GRADIENT_BOOSTING'])('%s with no split at all', async (algorithm) => {
    const made = await exported(
      { x: times(30, (row) => row), y: times(30, (row) => row + 0.5) },
      { algorithm, params: { minRowsPerLeaf: 30 } },
    );
    expect(made.stored.state.depth).toBe(0);
    await expectParity(made, [{ x: 1 }, { x: null }]);
  });
});

describe('inputs and outputs', () => {
  it.each([
    ['bool', [false, true]],
    ['int64', [-3, 2 ** 40]],
    ['float64', [0.5, 2]],
    ['string', ['', '猫']],
  ])('gives labels as %s', async (type, labels) => {
    const y = SIGNAL.map((value) => labels[Number(value > 5.5)]);
    const { types, values } = await expectParity(
      await exported({ size: FEATURES.size, y }, { algorithm: 'LOGISTIC_REGRESSION' }),
      TRAINING_ROWS,
    );
    expect(types).toEqual({ prediction: type, probabilities: 'float64' });
    expect(new Set(values.prediction)).toEqual(new Set(labels));
  });

  it('keeps the columns’ names, unless they are reserved', async () => {
    const names = [
      'prediction',
      'prediction_input',
      'distance',
      '__proto__',
      'fare (€) / "day"',
      'constant_0',
      'Shape_0',
      'Expand_2',
    ];
    const inputNames = [
      'prediction_input_input',
      'prediction_input',
      'distance_input',
      '__proto___input',
      ...names.slice(4),
    ];
    const columns = names.map(() => times(40, random));
    const tableWith = (keys) => Object.fromEntries(keys.map((key, index) => [key, columns[index]]));
    const made = await exported(tableWith(names), {
      algorithm: 'KMEANS',
      target: undefined,
      params: { k: 2 },
    });
    const onnxResult = await expectParity(made, rowsOf(tableWith(names)), rowsOf(tableWith(inputNames)));
    expect(onnxResult.inputNames).toEqual(inputNames);
    expect(Buffer.from(made.onnx).toString()).toContain(
      '{"name":"distance_input","column":"distance","type":"FLOAT","missing":null}',
    );
  });

  it('uses another placeholder for missing when the empty string is a category', async () => {
    const words = ['', '<missing>', 'a', null];
    const table = { word: times(80, (row) => words[row % 4]), y: times(80, (row) => (row % 4) + 0.5) };
    const made = await exported(table, { algorithm: 'LINEAR_REGRESSION' });
    const { values } = await runOnnx(made.onnx, rowsOf({ word: ['', '<missing>', 'a', '<<missing>>'] }));
    expect(values.prediction).toEqual([0.5, 1.5, 2.5, 3.5].map((value) => expect.closeTo(value, 9)));
    expect(Buffer.from(made.onnx).toString()).toContain('"missing":"<<missing>>"');
  });

  it('takes dates and timestamps as days, and times as seconds', async () => {
    const table = {
      day: times(ROWS, (row) => 19_000 + row),
      at: times(ROWS, () => 19_000 + random()),
      clock: times(ROWS, () => random() * 86_400),
      y: SIGNAL,
    };
    const made = await exported(
      table,
      { algorithm: 'LINEAR_REGRESSION', features: ['day', 'at', 'clock'] },
      { types: { day: 'DATE', at: 'TIMESTAMP', clock: 'TIME' } },
    );
    await expectParity(
      made,
      [{ day: '2022-01-08', at: '2022-01-08T18:00:00Z', clock: '01:00:30' }],
      [{ day: 19_000, at: 19_000.75, clock: 3630 }],
    );
  });
});
