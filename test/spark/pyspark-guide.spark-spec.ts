import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ensurePythonTools } from '../../scripts/python-tools.mjs';
import { Client } from '../support/client.js';
import { runProgram } from '../support/command.js';
import { read } from '../support/manual.js';
import { toDigits } from './support.js';

const SCHEMA =
  'id:int,s:string,t:string,n:bigint,x:double,y:double,d:date,e:date,ts:timestamp,a:array<string>';
const COLUMNS = {
  s: [null, '', ' Ab,cD,,ab ', 'é😀b', 'a.b 12 a 345', '\tb\u00a0', 'abc', 'abc', ',b,'],
  t: ['x', null, '', 'É', 'y', 'z', 'abc', null, null],
  n: [7, 0, -7, null, 7, 1, -1, 2_147_483_648, null],
  x: [2.5, -2.5, 0, 3.5, null, 1.005, -0.7, 123_456.785, 0.5],
  y: [1, null, 10, 0.001, 100, 2.5, 0.5, 7, 3],
  d: [
    '2024-02-29',
    '2023-12-31',
    null,
    '2021-01-03',
    '2024-01-31',
    '1969-12-31',
    '2024-12-30',
    '2000-01-01',
    '2023-02-28',
  ],
  e: [
    '2024-03-01',
    null,
    '2024-01-01',
    '2020-01-03',
    '2024-01-31',
    '1970-01-01',
    '2025-12-30',
    '1999-12-31',
    '2024-02-29',
  ],
  ts: [null, '2024-02-29T23:59:59.9', '1970-01-01T00:00:00', '1969-12-31T12:00:00', '2024-03-31T02:30:00'],
  a: [['a', 'b'], null, ['b', 'b'], ['c'], [''], ['b', null]],
};
const ROWS = COLUMNS.s.map((_value, id) => ({
  id,
  ...Object.fromEntries(Object.entries(COLUMNS).map(([name, values]) => [name, values[id] ?? null])),
}));

/** The rows of the guide's tables of functions. `trap` is the SQL that it warns against. */
const PAIRS = /^## Functions$([^]*?)^## /m
  .exec(read('docs/guide/pyspark.md'))[1]
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .map((line) => {
    const cells = line.split(/(?<!\\)\|/).slice(1, -1);
    const code = cells.map((cell) => cell.trim().slice(1, -1).replaceAll('\\|', '|'));
    return { call: code[0], sql: code.at(-1), trap: code.length > 2 ? code[1] : undefined };
  });

/** The differences that the guide's prose states: the call, its value, and Assay's SQL with its value. */
const EXCEPTIONS = [
  ['F.round(F.lit(1.005), 2)', 1.01, 'round(1.005::DOUBLE, 2)', 1],
  ['F.upper(F.lit("ß"))', 'SS', `length(upper('ß'))`, 1],
  ['F.array_contains(F.array(F.lit("a"), F.lit(None)), "b")', null, `list_contains(['a', NULL], 'b')`, false],
];
const FAILURES = [
  ['F.log(F.lit(0))', null, 'ln(0)'],
  ['F.isnan(F.sqrt(F.lit(-1)))', true, 'sqrt(-1)'],
];

async function runPySpark(calls) {
  const python = resolve(ensurePythonTools('spark', 'test/spark/requirements.txt'), 'python');
  const cwd = mkdtempSync(join(tmpdir(), 'assay-pyspark-'));
  const env = {
    JAVA_HOME: process.env.JAVA_HOME,
    JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC',
    PYSPARK_PYTHON: python,
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_DIRS: cwd,
    TZ: 'UTC',
  };
  const input = JSON.stringify({ rows: ROWS, schema: SCHEMA, calls });
  const { code, stdout, stderr } = await runProgram(python, [resolve('test/spark/run_pyspark.py')], {
    input,
    env,
    cwd,
  });
  rmSync(cwd, { recursive: true, force: true });
  if (code !== 0) throw new Error(stderr.slice(-3000));
  return JSON.parse(stdout);
}

let api, fromSpark;
beforeAll(async () => {
  api = await Client.ofNewProject();
  await api.upload('t', JSON.stringify(ROWS));
  fromSpark = await runPySpark([
    ...PAIRS.map(({ call }) => call),
    ...[...EXCEPTIONS, ...FAILURES].map(([call]) => call),
  ]);
});

async function fromAssay(text) {
  const order = text.includes(' OVER ') ? 'ORDER BY id' : '';
  const sql = text.startsWith('ORDER BY')
    ? `SELECT n AS v FROM t ${text}`
    : `SELECT ${text} AS v FROM t ${order}`;
  const { result } = await api.run({ query: { sql, tables: [{ alias: 't', dataset: 't' }] } });
  return result.rows.map(({ v }) => v);
}

it('has at least fifty functions', () => {
  const names = PAIRS.map(({ call }) => /\.(?!col\b)(\w+)\(/.exec(call)?.[1]).filter(Boolean);
  expect(new Set(names).size).toBeGreaterThanOrEqual(50);
});

it.each(PAIRS)('$call is $sql', async ({ call, sql, trap }) => {
  const expected = toDigits(fromSpark[call]);
  expect(await fromAssay(sql)).toEqual(expected);
  if (trap) expect(await fromAssay(trap)).not.toEqual(expected);
});

it.each(EXCEPTIONS)('%s is %j, but %s is %j', async (call, inSpark, sql, inAssay) => {
  expect([fromSpark[call][0], (await fromAssay(sql))[0]]).toEqual([inSpark, inAssay]);
});

it.each(FAILURES)('%s is %j, but %s fails', async (call, inSpark, sql) => {
  expect(fromSpark[call][0]).toBe(inSpark);
  await expect(fromAssay(sql)).rejects.toThrow(/cannot take/);
});
