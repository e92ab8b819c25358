import { runQuery } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { allRows, tableOf } from '../support.js';

const ROWS = `FROM (VALUES
  (1, 9007199254740993, 9007199254740992::DOUBLE, 0.4::DOUBLE, 1.25::DECIMAL(38, 2), '1', '1.4', DATE '2025-06-01', TIMESTAMP '2025-06-01 08:00:00', '2025-06-01 08:00:00', '2025-06-01T10:00:00+02:00'),
  (2, 9007199254740992, 2.5, 2.6, 2, '3', '2', DATE '2025-06-02', TIMESTAMP '2025-06-01 10:00:00', '2025-06-01 09:00:00', NULL)
) t(n, id, x, price, money, whole, code, day, ts, naive, zoned)`;
const TYPES = {
  n: 'INTEGER',
  id: 'INTEGER',
  x: 'FLOAT',
  price: 'FLOAT',
  money: 'DECIMAL',
  whole: 'STRING',
  code: 'STRING',
  day: 'DATE',
  ts: 'TIMESTAMP',
  naive: 'STRING',
  zoned: 'STRING',
};

const query = (sql) =>
  inSharedSession(async (session) => {
    const tables = [{ alias: 't', table: await tableOf(session, ROWS, TYPES) }];
    const { table, warnings } = await runQuery(session, { sql, tables }, () => {});
    return { values: (await allRows(session, table)).flatMap(Object.values), warnings };
  });
const lost = (text) => [{ code: 'PRECISION_LOST', message: expect.stringContaining(text) }];

describe('UNPIVOT', () => {
  it.each([
    ['UNPIVOT t ON id, x INTO NAME k VALUE v', 'This concerns "id".'],
    ['FROM t UNPIVOT (v FOR k IN (id, x))', 'This concerns "id".'],
    ['FROM t UNPIVOT ((v, w) FOR k IN ((n, id), (price, x)))', 'This concerns "id".'],
    ['UNPIVOT (SELECT id, x FROM t) ON COLUMNS(*)', 'This concerns "id".'],
    ['UNPIVOT (SELECT id AS n, x FROM t) ON n, x', 'This concerns "id".'],
    ['UNPIVOT t ON id + 0, x', 'This concerns "id".'],
    ['UNPIVOT (SELECT 1.25::DECIMAL(38, 2) a, 0.123456::DECIMAL(38, 6) b) ON a, b', 'fewer digits'],
  ])('warns that %s rounds', async (sql, text) => {
    expect((await query(sql)).warnings).toEqual(lost(text));
  });

  it('says nothing of a long column that it only carries along', async () => {
    expect(await query('SELECT id, v FROM (UNPIVOT t ON n, price INTO NAME k VALUE v) WHERE v < 2')).toEqual({
      values: ['9007199254740993', 1, '9007199254740993', 0.4],
      warnings: [],
    });
  });
});

describe('the default of lag and lead', () => {
  it.each([
    ['lag(n, 1, price)', 'This concerns "price".'],
    ['lead(n, 1, money)', 'This concerns "money".'],
    ['lag(n, 1, code)', 'This concerns "code".'],
    ['lag(x, 1, id)', 'This concerns "id".'],
    ['lag(day, 1, ts)', 'This concerns "ts".'],
    ['lag(n, 1, coalesce(price, 0))', 'lag or lead'],
    ['lag(n, 1, 0.5)', 'first argument. Cast'],
    ['lag(n, 1, 0.5::DOUBLE)', 'first argument. Cast'],
    ["lag(n, 1, '0.5')", 'first argument. Cast'],
    ['lag(money, 1, 0.125)', 'first argument. Cast'],
    ['lag([n], 1, [price])', 'lag or lead'],
  ])('is warned of in %s', async (call, text) => {
    expect((await query(`SELECT ${call} OVER (ORDER BY n) FROM t`)).warnings).toEqual(lost(text));
  });

  it.each([
    ['lag(n, 1, 0)', [0, 1]],
    ['lag(n, 1, -1.0)', [-1, 1]],
    ['lag(n, 1, NULL)', [null, 1]],
    ['lag(money, 1, 0.500)', [0.5, 1.25]],
    ['lag(price, 1, n)', [1, 0.4]],
    ['lag(n::DOUBLE, 1, price)', [0.4, 1]],
    ["lag(day, 1, '2020-01-01')", ['2020-01-01', '2025-06-01']],
  ])('is kept in %s', async (call, values) => {
    expect(await query(`SELECT ${call} OVER (ORDER BY n) FROM t ORDER BY n`)).toEqual({
      values,
      warnings: [],
    });
  });
});

it.each([
  ['WITH c AS (SELECT n > price FROM t) SELECT "(n > price)" FROM c', [true, false]],
  ['WITH c AS (SELECT id > x FROM t) SELECT "(id > x)" FROM c', [true, true]],
  ['SELECT c."(n = code)" FROM (SELECT n = code FROM t) c', [false, true]],
])('keeps the name of a rewritten column in %s', async (sql, values) => {
  expect(await query(sql)).toEqual({ values, warnings: [] });
});

describe('a query that is nested too deeply to be rewritten', () => {
  const nested = (test) =>
    `SELECT ${Array.from({ length: 6 }).reduce((inner) => `if(${inner} > price, n, 0)`, 'n')}, ${test} FROM t`;

  it.each([
    ['n > price', [true, false]],
    ['money > price', [true, false]],
    ['n = whole', [true, false]],
    ['ts = naive', [true, false]],
  ])('has no warning for %s, whose values are safe', async (test, [first, second]) => {
    expect(await query(nested(test))).toEqual({ values: [1, first, 0, second], warnings: [] });
  });

  it.each([
    'id > x',
    'x = 9007199254740993',
    'n * 9007199254740 * 1001 > x',
    'n = code',
    "n = '1.4'",
    'ts = zoned',
    'day = naive',
    "ts = '2025-06-01T10:00:00+02:00'",
  ])('is warned of for %s', async (test) => {
    expect((await query(nested(test))).warnings).toEqual(lost('its own casts'));
  });
});

it.each([
  ['7', '7', true],
  ['-7', '-7', true],
  ['007', '7', true],
  [' +7 ', '7', true],
  ['7.00', '7', true],
  ['0.7e1', '7', true],
  ['7.4', '7', false],
  ['6.5', '7', false],
  ['74e-1', '7', false],
  ['-0.1', '0', false],
  ['9007199254740993', '9007199254740992', false],
  ['9223372036854775807', '9223372036854775807', true],
  ['7.4', 'NULL', null],
])('compares the text %j with the integer %s', async (text, integer, isEqual) => {
  const [texts, integers] = [`(SELECT '${text}' AS s) a`, `(SELECT ${integer}::BIGINT AS i) b`];
  const { values } = await query(`SELECT s = i, i <> s, s IS DISTINCT FROM i,
    (SELECT count(*) FROM ${texts} JOIN ${integers} ON s = i) FROM ${texts}, ${integers}`);
  expect(values).toEqual([isEqual, isEqual === null ? null : !isEqual, !isEqual, Number(isEqual)]);
});

it.each(['seven', '1-2', '-', ''])('refuses to compare the text %j with an integer', async (text) => {
  await expect(query(`SELECT n FROM t, (SELECT '${text}' AS s) WHERE n = s`)).rejects.toMatchObject({
    code: 'INVALID_VALUE',
  });
});
