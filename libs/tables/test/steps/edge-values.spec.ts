import { parseInput, Steps } from '#contract';
import { runSteps } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { allRows, tableOf } from '../support.js';

const SQL_TYPES = {
  FLOAT: 'DOUBLE',
  INTEGER: 'BIGINT',
  DECIMAL: 'DECIMAL(38, 2)',
  'INTEGER[]': 'BIGINT[]',
  'DECIMAL[]': 'DECIMAL(9, 2)[]',
};

const run = (type, values, ...steps) =>
  inSharedSession(async (session) => {
    const texts = values.map((value) => (value === null ? 'NULL' : `'${value}'`));
    const select = `SELECT CAST(unnest([${texts}]::VARCHAR[]) AS ${SQL_TYPES[type] ?? type}) AS x`;
    const table = await tableOf(session, select, { x: type });
    const request = { table, steps: parseInput(Steps, steps), inputs: { tables: [], codeBooks: [] } };
    return allRows(session, (await runSteps(session, request, { counts: true })).table);
  });
const metrics = (...fns) => ({ aggregate: { metrics: fns.map((fn) => ({ fn, column: 'x', as: fn })) } });
const fill = (value) => ({ fillMissing: { column: 'x', value } });

it.each([1e-300, 1e-170, 1, 1e170, 5e307])('aggregates floats of size %d', async (size) => {
  const values = [3, 3, -3, -1, null].map((value) => value && value * size);
  const [{ SUM, MEAN, STDDEV }] = await run('FLOAT', values, metrics('SUM', 'MEAN', 'STDDEV'));
  expect(SUM / size).toBeCloseTo(2, 13);
  expect(MEAN / size).toBeCloseTo(0.5, 13);
  expect(STDDEV / size).toBeCloseTo(3, 13);
});

it('has a mean where the sum is infinite', async () => {
  expect(await run('FLOAT', [1e308, 1e308], metrics('SUM', 'MEAN'))).toEqual([
    { SUM: 'Infinity', MEAN: 1e308 },
  ]);
});

it.each([
  ['INTEGER', '9223372036854775807', /sum of column "x" is too large.*Cast the column to FLOAT/],
  ['DECIMAL', '9'.repeat(36), /more digits than a DECIMAL.*Cast the summed column to FLOAT/],
])('suggests a fix for a sum that no %s holds', async (type, value, message) => {
  await expect(run(type, [value, value], metrics('SUM'))).rejects.toThrow(message);
});

it.each([
  ['MEAN', 3],
  ['MEDIAN', 2],
])('fills with the %s of the finite values', async (strategy, x) => {
  const rows = await run('FLOAT', [null, 1, 2, 6, 'nan', 'inf'], { fillMissing: { column: 'x', strategy } });
  expect(rows[0]).toEqual({ x });
});

it.each([
  ['DECIMAL', '1e-2', 0.01],
  ['DECIMAL', 1e21, '1000000000000000000000.00'],
  ['DECIMAL[]', [1.25, null], [1.25, null]],
  ['INTEGER[]', [], []],
  ['TIMESTAMP', '2020-01-01T01:00:00+02:00', '2019-12-31T23:00:00'],
  ['TIMESTAMP', '1500-01-01T01:00:00.000001', '1500-01-01T01:00:00.000001'],
  ['TIME', '10:00:00+02:00', '08:00:00'],
  ['TIME', '10:00', '10:00:00'],
])('fills a %s with %j', async (type, value, x) => {
  expect(await run(type, [null], fill(value))).toEqual([{ x }]);
});

it.each([[[1.5]], [['a']], [1]])('refuses to fill a list of integers with %j', async (value) => {
  await expect(run('INTEGER[]', [null], fill(value))).rejects.toThrow(/LIST of INTEGER, and cannot hold/);
});

it.each([
  ['DATE', /Derive a number from it/],
  ['INTEGER[]', /Explode it first/],
  ['BOOLEAN', /Cast it first/],
])('suggests a fix that works for buckets of a %s', async (type, advice) => {
  await expect(run(type, [null], { bucketize: { column: 'x', splits: [0, 1] } })).rejects.toThrow(advice);
});
