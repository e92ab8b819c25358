import { readPage, runQuery } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { run } from '../steps/run-steps.js';
import { allRows, tableOf } from '../support.js';

const TABLE = [
  `FROM (VALUES
    (1, 9007199254740993, 9007199254740992::DOUBLE, 10.25::DECIMAL(38, 2), TIMESTAMP '2025-06-01 08:00:00', DATE '2025-06-01', TIME '08:00:00', '1.4', '2025-06-01T10:00:00+02:00'),
    (2, 9007199254740992, 0.1, 0.1, TIMESTAMP '2025-06-01 10:00:00', DATE '2025-06-02', TIME '10:00:00', '02', '2025-06-01T10:00:00-02:00')
  ) t(n, id, x, money, ts, day, clock, code, zoned)`,
  {
    n: 'INTEGER',
    id: 'INTEGER',
    x: 'FLOAT',
    money: 'DECIMAL',
    ts: 'TIMESTAMP',
    day: 'DATE',
    clock: 'TIME',
    code: 'STRING',
    zoned: 'STRING',
  },
];

const query = (sql, parameters?) =>
  inSharedSession(async (session) => {
    const tables = [{ alias: 't', table: await tableOf(session, ...TABLE) }];
    const { table, warnings } = await runQuery(session, { sql, parameters, tables }, () => {});
    const rows = (await allRows(session, table)).map(Object.values);
    return { rows, names: table.columns.map(({ name }) => name), warnings };
  });
const page = (filter) =>
  inSharedSession(async (session) =>
    readPage(session, { table: await tableOf(session, ...TABLE), filter, limit: 10, maxBytes: Infinity }),
  );

it.each([
  ["ts >= '2025-06-01T11:00:00+02:00'", [2]],
  ["ts >= '2025-06-01T11:00+02:00'", [2]],
  ["ts >= '2025-06-01 11:00:00 +0200'", [2]],
  ["ts = '2025-06-01T08:00Z'", [1]],
  ["ts >= TIMESTAMP '2025-06-01 11:00:00+02'", [2]],
  ["ts >= '2025-06-01 11:00:00+02'::timestamp", [2]],
  ["ts BETWEEN '2025-06-01T03:00:00-05:00' AND '2025-06-01T04:00:00-05:00'", [1]],
  ["ts IN ('2025-06-01T10:00:00+02:00', '2020-01-01')", [1]],
  ["ts NOT IN ('2025-06-01T10:00:00+02:00')", [2]],
  ["list_contains(CAST(['2025-06-01T10:00:00+02:00'] AS TIMESTAMP[]), ts)", [1]],
  ["date_diff('hour', ts, '2025-06-01T12:00:00+02:00') = 2", [1]],
  ["greatest(ts, '2025-06-01T11:00:00+02:00') = ts", [2]],
  ["CAST(coalesce(zoned, '') AS TIMESTAMP) = ts", [1]],
  ['if(n > 0, zoned, NULL) = ts', [1]],
  ['coalesce(id, 0) = 9007199254740992e0', [2]],
  ['[id][1] IN (9007199254740992e0)', [2]],
  ["coalesce(NULL, ts) IS NOT DISTINCT FROM '2025-06-01T10:00:00+02:00'", [1]],
  ["CASE WHEN n = 1 THEN '2025-06-01T10:00:00+02:00' ELSE ts END = ts", [1, 2]],
  ["nullif(ts, '2025-06-01T10:00:00+02:00') IS NULL", [1]],
  ['ts = zoned', [1]],
  ['CAST(zoned AS TIMESTAMP) > ts', [2]],
  ["hour(TRY_CAST(zoned || '' AS TIMESTAMP)) = 12", [2]],
  ["clock >= '11:00:00+02:00'", [2]],
  ["day >= '2025-06-01 10:00:00'", [2]],
  ["day = '2025-06-01T22:00:00-02:00'", [2]],
  ["day = '2025-06-01'", [1]],
  ["day = date('2025-06-02T01:00:00+02:00')", [1]],
  ["day = DATE '2025-06-02T01:00:00+02:00'", [1]],
  ['id = 9007199254740992e0', [2]],
  ['id = x', []],
  ['id > x', [1, 2]],
  ['id NOT BETWEEN 0e0 AND x', [1, 2]],
  ['abs(-id) + 0 IS DISTINCT FROM x', [1, 2]],
  ['CASE id WHEN id + 0 THEN true WHEN x THEN false END', [1, 2]],
  ['NOT (id <= x)', [1, 2]],
  ['x = 9007199254740993', []],
  ['x < 9007199254740993 AND x > 1', [1]],
  ['id IN (9007199254740993, 1e0)', [1]],
  ['id BETWEEN 0e0 AND 9007199254740992e0', [2]],
  ['CASE id WHEN 9007199254740992e0 THEN true ELSE false END', [2]],
  ['[id] = [9007199254740992e0]', [2]],
  ['x = 0.1 AND x = money', [2]],
  ['x = 0.10000000000000001', [2]],
  ["n = '1.4'", []],
  ["n > '1.6'", [2]],
  ["money = '10.251'", []],
  ['code = n', [2]],
  ['code IN (1, 2)', [2]],
])('finds the same rows for %s in a step, a page and a query', async (where, expected) => {
  const step = await run([{ filter: { where } }], TABLE);
  expect(step.column('n')).toEqual(expected);
  expect((await page(where)).rows.map((row) => row.n)).toEqual(expected);
  const { rows, warnings } = await query(`SELECT n FROM t WHERE ${where}`);
  expect(rows.flat()).toEqual(expected);
  expect([...step.warnings, ...warnings]).toEqual([]);
});

it.each([
  ['ts >= $at', [{ name: 'at', value: '2025-06-01T11:00:00+02:00' }]],
  ['ts >= $at', [{ name: 'at', value: '2025-06-01T11:00+02:00', type: 'TIMESTAMP' }]],
  ["'?' <> ? AND ts >= CAST(? AS TIMESTAMP)", [{ value: 'é$1' }, { value: '2025-06-01T11:00:00+02:00' }]],
  ['ts IN (SELECT unnest(CAST($1 AS TIMESTAMP[])))', [{ value: ['2025-06-01T12:00:00+02:00'] }]],
  ['ts IN $1', [{ value: ['2025-06-01T12:00:00+02:00'], type: 'TIMESTAMP' }]],
  ['day >= $1', [{ value: '2025-06-01T10:00:00' }]],
  ['id = $1', [{ value: 9007199254740992 }]],
  ['x < $1 AND $2 IS NULL', [{ value: '9007199254740992', type: 'INTEGER' }, {}]],
])('compares a parameter exactly in %s', async (where, parameters) => {
  expect(await query(`SELECT n FROM t WHERE ${where}`, parameters)).toMatchObject({
    rows: [[2]],
    warnings: [],
  });
});

it('refuses a DATE parameter that has a time', async () => {
  await expect(query('SELECT $1', [{ value: '2025-06-01T10:00:00', type: 'DATE' }])).rejects.toThrow(
    /not a valid DATE/,
  );
});

it.each([
  [
    'SELECT a.n, b.n AS m FROM t a LEFT JOIN t b ON a.id = b.x ORDER BY 1',
    [
      [1, null],
      [2, 1],
    ],
  ],
  ['SELECT id > x * 1e0 AS more, count(*) FROM t GROUP BY id > x * 1e0', [[true, 2]]],
  ['SELECT n FROM t GROUP BY n HAVING max(id) = 9007199254740992e0', [[2]]],
  ['SELECT n FROM t WHERE id = (SELECT max(x) FROM t)', [[2]]],
  ['SELECT n FROM t a WHERE EXISTS (FROM t b WHERE b.x = a.id)', [[2]]],
  ['WITH t AS (SELECT id AS k, n FROM t) SELECT n FROM t WHERE k = 9007199254740992e0', [[2]]],
  [
    `SELECT n, sum(n) OVER (ORDER BY n DESC ROWS BETWEEN 1 PRECEDING AND CURRENT ROW), typeof(1e0), 1.50, -1, 'it''s',
       list_transform([1], lambda v: v + n), {'a': NULL}.a, ts + INTERVAL 1 DAY, count(*) FILTER (code LIKE '0%') OVER ()
     FROM t WHERE id = 9007199254740992e0 AND x < 1e999 QUALIFY row_number() OVER () = 1 ORDER BY ALL LIMIT 5`,
    [[2, 2, 'DOUBLE', 1.5, -1, "it's", [3], null, '2025-06-02T10:00:00', 1]],
  ],
  [
    "SELECT * FROM range(TIMESTAMP '2025-06-01 11:00:00+02', TIMESTAMP '2025-06-01 10:00:00', INTERVAL 1 HOUR)",
    [['2025-06-01T09:00:00']],
  ],
  [
    "SELECT n, n IS TRUE, typeof(5.), 00.50 FROM t JOIN (VALUES (TIMESTAMP '2025-06-01T12:00:00+02:00')) v(a) ON ts = a",
    [[2, true, 'DECIMAL(1,0)', 0.5]],
  ],
  ['SELECT coalesce(n, x), id / 2e0 > 0 FROM t WHERE n = 1', [[1, true]]],
])('gives the exact answer to %s', async (sql, rows) => {
  expect(await query(sql)).toMatchObject({ rows, warnings: [] });
});

it('names the result’s columns as they were written', async () => {
  expect((await query('SELECT id = x FROM t')).names).toEqual(['(id = x)']);
});

it.each([
  ['SELECT id FROM t UNION SELECT x FROM t', '"id"'],
  ['SELECT coalesce(id, x) FROM t', '"id"'],
  ['SELECT n FROM t WHERE id IN (SELECT x FROM t)', '"id"'],
  ['SELECT n FROM t WHERE x IN (SELECT id FROM t)', '"id"'],
  ['SELECT n FROM t WHERE id IN [9007199254740992e0]', '"id"'],
  ['SELECT n FROM t JOIN (SELECT x AS id FROM t) USING (id)', '"id"'],
  ['SELECT money FROM t UNION ALL SELECT 0.123456', '"money"'],
  ['SELECT if(n = 1, money, 0.125) FROM t', '"money"'],
  ['SELECT code FROM t JOIN (SELECT n AS code FROM t) USING (code)', '"code"'],
])('warns that %s may round', async (sql, column) => {
  expect((await query(sql)).warnings).toEqual([
    { code: 'PRECISION_LOST', message: expect.stringContaining(`This concerns ${column}.`) },
  ]);
});

it('warns that a comparison of rows is left to DuckDB', async () => {
  const { warnings } = await query("SELECT n FROM t WHERE (ts, n) = ('2025-06-01T12:00:00+02:00', 2)");
  expect(warnings).toEqual([{ code: 'PRECISION_LOST', message: expect.stringContaining('time zones') }]);
});

it('warns instead of rewriting comparisons that are nested too deeply for it', async () => {
  const nested = Array.from({ length: 12 }).reduce((inner) => `if(${inner} > x, id, 0)`, 'id');
  expect((await query(`SELECT ${nested} FROM t`)).warnings).toMatchObject([{ code: 'PRECISION_LOST' }]);
});

it('warns of rounding in a step, and refuses it in a page, which cannot warn', async () => {
  const where = 'coalesce(id, x) > 0';
  expect((await run([{ filter: { where } }], TABLE)).warnings).toEqual([
    { code: 'PRECISION_LOST', message: expect.stringMatching(/^steps\[0\]\.filter: .*"id"/) },
  ]);
  await expect(page(where)).rejects.toMatchObject({
    code: 'INVALID_SQL',
    message: expect.stringContaining('"id"'),
  });
});

it.each([0.1, 1e-7, 19.99, 123456.7, 3e10, 1.234567e20, -3.4e38, 1e-45])(
  'stores the 32-bit %d with its own digits',
  async (x) => {
    const float = `'${x}'::float`;
    expect((await query(`SELECT ${float}, [${float}, NULL]`)).rows).toEqual([[x, [x, null]]]);
    const { rows } = await run(
      [
        { derive: { name: 'rate', expression: float } },
        { derive: { name: 'rates', expression: `[${float}]` } },
        { filter: { where: `rate = ${x} AND n = 1` } },
      ],
      TABLE,
    );
    expect(rows).toMatchObject([{ rate: x, rates: [x] }]);
  },
);
