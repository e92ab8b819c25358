import fc from 'fast-check';
import { parseInput, Steps } from '#contract';
import { mayMatch, namesOf, planRead } from '#manifest';
import {
  describeFile,
  needOfFilter,
  needOfSteps,
  needsOfQuery,
  readPage,
  runQuery,
  scan,
  splitRange,
  writePart,
} from '#tables';
import { inSharedSession } from '../shared-session.js';
import { allRows, tableOf } from '../support.js';

async function describedRange(session, select) {
  const { path, rowCount } = await writePart(session, select, 1);
  return { rowCount, files: [{ path, objectKey: path, stats: describeFile(path) }] };
}

const NUMBERS = [
  '0',
  '-1',
  '1.5',
  '0.1',
  '1e0',
  '1e999',
  '100',
  '100.0000000000000000001',
  '9007199254740993',
  '9007199254740992',
  "'100'",
];
const INSTANTS = [
  "'2024-01-31'",
  "'2024-01-31 10:00:00'",
  "DATE '2024-01-31'",
  "TIMESTAMP '2024-01-31 10:00'",
  "CAST('2024-01-31 10:00:00' AS DATE)",
  "'2024-01-31T10:00:00+05:00'",
  "'2024-02-01'",
];
// A column's type, the types that a file may hold it in with some values, and constants to compare it with.
const KINDS = [
  ['INTEGER', { BIGINT: [0, -1, 100, '9007199254740993', '9007199254740992'] }, NUMBERS],
  ['FLOAT', { DOUBLE: [0.1, 1.5, 100, '-0.0', 'NaN', 'Infinity', '-Infinity'], BIGINT: [1, 100] }, NUMBERS],
  [
    'DECIMAL',
    { 'DECIMAL(38, 19)': ['100.0000000000000000001', 0.1, -1, 100], 'DECIMAL(4, 1)': [1.5, 0.1] },
    NUMBERS,
  ],
  ['DATE', { DATE: ['2024-01-31', '2024-02-01', '1969-12-31', 'infinity'] }, INSTANTS],
  [
    'TIMESTAMP',
    { TIMESTAMP: ['2024-01-31 10:00', '2024-01-31 05:00', '2024-01-31'], DATE: ['2024-01-31'] },
    INSTANTS,
  ],
  [
    'STRING',
    { VARCHAR: ['', 'a', 'B', '\uFF5E', '😀', 'z'.repeat(300), '100'], BIGINT: [9, 100] },
    ["''", "'a'", "'b'", "'😀'", "'\uFF5E'", "'zz'", "'100'", "'9'"],
  ],
];

it.each(KINDS)('skips a range of %s only if a filter keeps none of its rows', (type, stored, constants) =>
  inSharedSession(async (session) => {
    const columns = [{ name: 'v', type }];
    const constant = fc.constantFrom(...constants);
    const operator = fc.constantFrom('<', '<=', '=', '>=', '>', '<>');
    const simple = fc.oneof(
      fc.tuple(operator, constant).map(([op, value]) => `v ${op} ${value}`),
      fc.tuple(operator, constant).map(([op, value]) => `${value} ${op} V`),
      fc.tuple(constant, constant).map(([low, high]) => `v BETWEEN ${low} AND ${high}`),
      fc.tuple(constant, constant).map((values) => `v IN (${values})`),
      fc.constantFrom('v IS NULL', 'v IS NOT NULL'),
    );
    const filter = fc.oneof(
      simple,
      fc.tuple(simple, fc.constantFrom('AND', 'OR', 'AND NOT'), simple).map((words) => words.join(' ')),
    );
    const ranges = [];
    for (const [sqlType, values] of Object.entries(stored))
      for (const some of [...values.map((value) => [value]), [values[0], null], values, [null]])
        ranges.push(
          await describedRange(
            session,
            `SELECT unnest([${some.map((value) => (value === null ? 'NULL' : `'${value}'`))}]::VARCHAR[])::${sqlType} AS v`,
          ),
        );
    let skipped = 0;
    for (const text of fc.sample(filter, { seed: 15, numRuns: 40 })) {
      const { where } = await needOfFilter(session, text, columns);
      const sparse = ranges.map((range) => ({ ...range, isSkipped: !mayMatch(range, where) }));
      const rowsOf = (some) =>
        readPage(session, {
          table: { columns, ranges: some },
          filter: text,
          limit: 99,
          maxBytes: Infinity,
        }).then(({ rows }) => rows);
      // Some of these filters are refused, as one that would round a value is.
      const expected = await rowsOf(ranges).catch(() => undefined);
      if (!expected) continue;
      expect([text, await rowsOf(sparse)]).toEqual([text, expected]);
      skipped += sparse.filter((range) => range.isSkipped).length;
    }
    expect(skipped).toBeGreaterThan(30);
  }),
);

const TYPES = { a: 'INTEGER', b: 'INTEGER', 'C c': 'STRING' };
const ALL = Object.keys(TYPES);

it.each([
  ['SELECT count(*) FROM t', [], [0, 1, 2]],
  ['SELECT b FROM t WHERE a >= 20', ['a', 'b'], [2]],
  ['SELECT "c C" FROM t x WHERE x.a < $1 OR a = 25', ['a', 'C c'], [0, 2], [{ value: 10 }]],
  ['SELECT a + 100 AS a FROM t WHERE a > 19', ['a'], [2]],
  ['SELECT a AS z FROM t WHERE z > 19', ['a'], [0, 1, 2]],
  ['FROM t WHERE a = 15', ALL, [1]],
  ['SELECT to_json(t) FROM t', ALL, [0, 1, 2]],
  ['SELECT b.abs(), t."C c".upper() FROM t', ['b', 'C c'], [0, 1, 2]],
  ['SELECT #2 FROM t', ALL, [0, 1, 2]],
  ['SELECT a FROM t AS x(b, a) WHERE a < -19', ALL, [0, 1, 2]],
  ['SELECT count(*) FROM t NATURAL JOIN t u', ALL, [0, 1, 2]],
  ['SELECT count(*) FROM t JOIN t u USING (b) WHERE t.a > 25', ['a', 'b'], [0, 1, 2]],
  ['SELECT a FROM t WHERE a > 25 AND a > (SELECT min(a) + 26 FROM t)', ['a'], [0, 1, 2]],
  ['SELECT a FROM t WHERE a < 1 UNION ALL SELECT b FROM t WHERE a > 28', ['a', 'b'], [0, 2]],
  ['SELECT (SELECT count(*) FROM t WHERE x.a > 25) FROM (SELECT 26 AS a) x', ['a'], [0, 1, 2]],
  ['WITH t AS (SELECT a + 20 AS a FROM t) SELECT a FROM t WHERE a > 40', ['a'], [0, 1, 2]],
  ['SELECT a FROM (SELECT a, row_number() OVER () AS i FROM t) WHERE i > 25 AND a > 25', ['a'], [0, 1, 2]],
  ['SELECT a FROM t WHERE a > 15 USING SAMPLE reservoir(100 ROWS) REPEATABLE (1)', ['a'], [0, 1, 2]],
])('reads for %s only %j of the ranges %j', (sql, columns, indexes, parameters = []) =>
  inSharedSession(async (session) => {
    const table = { columns: Object.entries(TYPES).map(([name, type]) => ({ name, type })), ranges: [] };
    for (const start of [0, 10, 20])
      table.ranges.push(
        await describedRange(
          session,
          `SELECT range AS a, -range AS b, 'c' AS "C c" FROM range(${start}, ${start + 10})`,
        ),
      );
    const requestOn = (one) => ({ sql, parameters, tables: [{ alias: 't', table: one }] });
    const [need] = await needsOfQuery(session, requestOn({ ...table, ranges: [] }));
    const { reads, unread } = planRead(table, need);
    expect([need.columns, reads.flatMap(({ isSkipped }, at) => (isSkipped ? [] : at))]).toEqual([
      columns,
      indexes,
    ]);
    const sparse = {
      ...table,
      unread,
      ranges: reads.map(({ range, files, isSkipped }) => ({ ...range, files, isSkipped })),
    };
    const rowsOn = async (one) => allRows(session, (await runQuery(session, requestOn(one), () => {})).table);
    expect(await rowsOn(sparse)).toEqual(await rowsOn(table));
  }),
);

it.each([
  [[{ derive: { name: 'd', expression: 'a + 1' } }], ['a'], false],
  [[{ derive: { name: 'd', expression: 'b.abs()' } }], ['b'], false],
  [[{ drop: { columns: ['a'] } }, { rename: { column: 'b', as: 'a' } }], [], false],
  [
    [{ rename: { column: 'a', as: 'z' } }, { filter: { where: 'z > 99' } }, { select: { columns: ['b'] } }],
    ['a', 'b'],
    true,
  ],
  [[{ filter: { where: 'b <> 0' } }, { filter: { where: 'a > 99' } }], ALL, false],
  [[{ derive: { name: 'a', expression: 'a + 99' } }, { filter: { where: 'a > 99' } }], ALL, false],
  [[{ aggregate: { groupBy: ['C c'], metrics: [{ fn: 'COUNT' }] } }], ['C c'], false],
])('reads for the steps %j only %j', (steps, columns, isSkipped) =>
  inSharedSession(async (session) => {
    const table = { columns: Object.entries(TYPES).map(([name, type]) => ({ name, type })), ranges: [] };
    const request = { table, steps: parseInput(Steps, steps), inputs: { tables: [], codeBooks: [] } };
    const need = await needOfSteps(session, request, true);
    const range = await describedRange(
      session,
      'SELECT range AS a, range AS b, \'c\' AS "C c" FROM range(9)',
    );
    expect(namesOf(table.columns).filter((name) => need.columns.includes(name))).toEqual(columns);
    expect(planRead({ ...table, ranges: [range] }, need).reads[0].isSkipped).toBe(isSkipped);
  }),
);

it.each([
  ['SELECT sum(a) FROM t', true],
  ['SELECT b FROM t JOIN range(3) ON a = range GROUP BY b', true],
  ['SELECT a - (SELECT avg(a) FROM t) FROM t', false],
  ['SELECT sum(a) OVER () FROM t', false],
])('knows whether the order of the rows matters to %s', (sql, aggregates) =>
  inSharedSession(async (session) => {
    const table = { columns: ALL.map((name) => ({ name, type: TYPES[name] })), ranges: [] };
    expect(await needsOfQuery(session, { sql, tables: [{ alias: 't', table }] })).toMatchObject([
      { aggregates },
    ]);
  }),
);

it('gives a DECIMAL the same scale whichever ranges are skipped', () =>
  inSharedSession(async (session) => {
    const columns = [{ name: 'v', type: 'DECIMAL' }];
    const ranges = [];
    for (const value of ['1.5::DECIMAL(38, 1)', '7.125::DECIMAL(38, 3)', '8.125::DECIMAL(38, 3)'])
      ranges.push(await describedRange(session, `SELECT ${value} AS v`));
    const { reads } = planRead({ columns, ranges }, await needOfFilter(session, 'v < 2', columns));
    expect(reads.map(({ isSkipped, files }) => [isSkipped, files.length])).toEqual([
      [false, 1],
      [true, 1],
      [true, 0],
    ]);
    const table = {
      columns,
      ranges: reads.map(({ range, files, isSkipped }) => ({ ...range, files, isSkipped })),
    };
    expect(await session.rows(`SELECT v::VARCHAR FROM ${scan(table)}`)).toEqual([['1.500']]);
  }));

it('skips the row groups of files side by side that a filter rules out', () =>
  inSharedSession(async (session) => {
    const { columns } = await tableOf(session, 'SELECT 1 AS a, 2 AS b', { a: 'INTEGER', b: 'INTEGER' });
    const files = [];
    for (const name of ['a', 'b']) {
      const { path } = await writePart(session, 'SELECT range AS x FROM range(20480)', 1, undefined, 2048);
      files.push({ path, fields: [[name, 'x']] });
    }
    const { where } = await needOfFilter(session, 'b BETWEEN 5000 AND 12000', columns);
    const ranges = splitRange({ rowCount: 20_480, files }, where, 2);
    expect(ranges.map(({ rowCount, isSkipped }) => [rowCount / 2048, isSkipped])).toEqual([
      [2, true],
      [2, false],
      [2, false],
      [4, true],
    ]);
    const sum = `SELECT sum(a) FROM ${scan({ columns, ranges })} WHERE b BETWEEN 5000 AND 12000`;
    expect(await session.rows(sum)).toEqual([[8500n * 7001n]]);
  }));
