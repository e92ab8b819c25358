import { readFile } from 'node:fs/promises';
import { TrainSpec } from '#contract';
import { expectSamePredictions, runOnnx } from '../../ml/test/support/onnx-runtime.js';
import { inSession, tableOf } from '../../tables/test/support.js';
import { exportOnnx } from '../src/tasks/export-onnx.js';
import { predictRows } from '../src/tasks/predict.js';
import { train } from '../src/tasks/train.js';

const SELECT = `SELECT CASE WHEN i % 7 > 0 THEN (i * i) % 83 END AS "Age", CASE WHEN i % 9 > 0 THEN ['a', 'b', 'b', 'c'][i % 4 + 1] END AS port,
  CASE WHEN i % 5 > 0 THEN DATE '2024-01-01' + (i * 13 % 50)::INTEGER END AS day, (i % 11)::DOUBLE AS fare,
  ((i * i) % 83 + 20 * (i % 4) + i % 11 + i * 13 % 50)::DOUBLE AS y FROM range(200) AS rows(i)`;
const TYPES = { Age: 'INTEGER', port: 'STRING', day: 'DATE', fare: 'FLOAT', y: 'FLOAT' };
const ROWS = [
  { Age: 30, port: 'a', day: '2024-01-20', fare: 3 },
  { Age: null, port: null, day: null, fare: null },
  { Age: 70, port: 'unseen', day: null, fare: 9.5 },
];
const ONNX_ROWS = ROWS.map((row) => ({ ...row, day: row.day && Date.parse(row.day) / 86_400_000 }));

const exportWith = (fields) =>
  inSession(async (session) => {
    const context = {
      memoryBytes: 2 ** 31,
      onProgress: () => undefined,
      withSession: (_inputs, work) => work(session),
    };
    const spec = TrainSpec.parse({
      dataset: 'table',
      target: 'y',
      algorithm: 'LINEAR_REGRESSION',
      ...fields,
    });
    const table = await tableOf(session, SELECT, TYPES);
    const { path: modelPath } = await train(
      { spec, table, steps: spec.steps ?? [], tables: [], codeBooks: [] },
      context,
    );
    const answers = await runOnnx(await readFile(await exportOnnx({ modelPath }, context)), ONNX_ROWS);
    expectSamePredictions(answers, (await predictRows({ modelPath, rows: ROWS }, context)).predictions);
    return answers;
  });

it('exports a model with no steps', async () => {
  expect((await exportWith({})).inputNames).toEqual(['Age', 'port', 'day', 'fare']);
});

it.each(['LINEAR_REGRESSION', 'DECISION_TREE'])(
  'exports %s with renames and fills, and takes the raw columns',
  async (algorithm) => {
    const steps = [
      { rename: { column: 'Age', as: 'years' } },
      { fillMissing: { column: 'years', strategy: 'MEDIAN' } },
      { fillMissing: { column: 'years', value: 999 } },
      { rename: { column: 'fare', as: 'Age' } },
      { fillMissing: { columns: ['A*'], value: 0.5 } },
      { fillMissing: { column: 'port', value: 'c' } },
      { fillMissing: { column: 'day', value: '2024-02-10' } },
      { select: { columns: ['y', 'port', 'day', 'Age', 'years'] } },
    ];
    expect((await exportWith({ algorithm, steps })).inputNames).toEqual(['port', 'day', 'fare', 'Age']);
  },
);

it('is not hindered by steps that remove rows, or that no feature depends on', async () => {
  const steps = [
    { derive: { name: 'double', expression: 'fare * 2' } },
    { filter: { where: '"double" < 18' } },
    { fillMissing: { column: 'Age', strategy: 'MEAN', groupBy: ['port'] } },
    { outliers: { columns: ['Age'], method: 'IQR', action: 'REMOVE' } },
    { drop: { columns: ['double'] } },
  ];
  expect((await exportWith({ steps, features: ['fare', 'port'] })).inputNames.sort()).toEqual([
    'fare',
    'port',
  ]);
});

it('names each step that stands in the way, and the fix', async () => {
  const steps = [
    { filter: { where: 'fare > 0' } },
    { fillMissing: { column: 'Age', strategy: 'MEAN', groupBy: ['port'] } },
    { indexStrings: { column: 'port', as: 'unused' } },
    { derive: { name: 'both', expression: 'age + fare' } },
    { rename: { column: 'both', as: 'total' } },
  ];
  await expect(exportWith({ steps, features: ['total', 'port'] })).rejects.toMatchObject({
    code: 'NOT_EXPORTABLE',
    message: expect.stringMatching(
      /depend on steps\[1\]\.fillMissing, steps\[3\]\.derive, which .* transform job/,
    ),
  });
});
