import { checkQuery } from '#tables';
import { typedValue } from '../../src/query/typed-value.js';
import { query } from './support.js';
import { inSharedSession } from '../shared-session.js';

describe('runQuery', () => {
  it.each([
    ['SELECT name FROM People ORDER BY id DESC; -- done', [['Cy'], ['Bob'], ['Ann']]],
    [`SELECT ';', b.id FROM people a JOIN people b ON a.team = b.team AND a.id < b.id`, [[';', 3]]],
    [
      'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 4), m AS (FROM n) SELECT sum(i) FROM m',
      [[10]],
    ],
    [
      'WITH RECURSIVE n(k, v) USING KEY (k) AS (SELECT 1, 1 UNION ALL SELECT k, v + 1 FROM recurring.n WHERE v < 3) FROM n',
      [[1, 3]],
    ],
    ['WITH people AS (FROM people WHERE id = 2) SELECT (SELECT name FROM people)', [['Bob']]],
    ['SELECT id FROM people QUALIFY rank() OVER (PARTITION BY team ORDER BY id) = 2', [[3]]],
    ['SELECT id FROM people EXCEPT VALUES (1), (3) UNION ALL FROM range(1) ORDER BY 1', [[0], [2]]],
    [`PIVOT (SELECT team, id FROM people) ON team IN ('a', 'b') USING sum(id)`, [[4, 2]]],
    [
      'UNPIVOT (SELECT 1 AS a, 2 AS b) ON a, b',
      [
        ['a', 1],
        ['b', 2],
      ],
    ],
    ['SELECT count(*), grouping(team) FROM people GROUP BY ROLLUP (team) ORDER BY 1 DESC LIMIT 1', [[3, 1]]],
    ['SELECT user FROM (SELECT max(x) AS user FROM unnest([1, 2]) t(x))', [[2]]],
    ['FROM people WHERE id > 9', []],
  ])('runs %s', async (sql, values) => {
    expect(await query(sql)).toMatchObject({ values, isDeterministic: true });
  });

  it('stores every value without loss, under unique names', async () => {
    const { columns, values, warnings } = await query(`SELECT sum(id) AS n, sum(9223372036854775807) AS N,
      {'x': 1.50} AS " ", [row(1, 'a')] AS nested, [sum(id)] AS list, NULL AS "  " FROM people`);
    expect(columns.map(({ name, type }) => `${name} ${type}`)).toEqual([
      'n INTEGER',
      'N_2 DECIMAL',
      '.x DECIMAL',
      'nested STRING',
      'list LIST',
      'column_6 INTEGER',
    ]);
    expect(values).toEqual([[6, '27670116110564327421', 1.5, expect.stringContaining('"a"'), [6], null]]);
    expect(warnings.map(({ code }) => code)).toEqual(['COLUMN_RENAMED', 'NESTED_AS_JSON']);
  });

  it.each([
    ['SELECT random()', false],
    ['FROM people WHERE current_date IS NULL', false],
    ['FROM people USING SAMPLE 2', false],
    ['FROM people TABLESAMPLE 50%', false],
    ['FROM people USING SAMPLE reservoir(2 ROWS) REPEATABLE (0)', true],
  ])('knows whether %s is deterministic', async (sql, isDeterministic) => {
    expect(await query(sql)).toMatchObject({ isDeterministic });
  });

  it.each([
    ['SELECT 113_cause_recode FROM people', 'INVALID_SQL', /double quotes: "113_cause_recode"/],
    ['SELECT id, group FROM people', 'INVALID_SQL', /reserved word.*"group"/],
    [
      `SELECT 'é😀',\n  nme FROM people`,
      'UNKNOWN_COLUMN',
      /Did you mean "name"\?\n\nLINE 2: {3}nme FROM people\n {10}\^$/,
    ],
    ['SELECT p.nme FROM people p', 'UNKNOWN_COLUMN', /Did you mean "name"/],
    [`SELECT 'é' FROM peple`, 'INVALID_SQL', /Did you mean "people"[^]*\n {24}\^$/],
    [`SELECT 'é' FORM people`, 'INVALID_SQL', /Syntax error[^]*\n {24}\^$/],
    ['SELECT name::INT FROM people', 'INVALID_VALUE', /'Ann'[^]*LINE 1: SELECT name::INT FROM people\n *\^$/],
    ['PIVOT people ON team USING sum(id)', 'SQL_NOT_ALLOWED', /values listed/],
    ['SELECT ?, $a', 'INVALID_SQL', /named and positional/],
    [`SELECT '::1'::INET`, 'SQL_NOT_ALLOWED', /extension/],
    [';', 'INVALID_SQL', /empty/],
  ])('explains %j', async (sql, code, message) => {
    await expect(query(sql)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it('refuses deep nesting clearly', async () => {
    for (const sql of [
      `${'FROM ('.repeat(2000)}SELECT 1${')'.repeat(2000)}`,
      `SELECT 1${' + 1'.repeat(5000)}`,
    ])
      await expect(query(sql)).rejects.toMatchObject({
        message: expect.stringContaining('nested too deeply'),
      });
  });

  it('ends a memory bomb at the limit', async () => {
    const bomb = query('SELECT list(range) FROM range(100000000)', [], { memoryBytes: 2 ** 27 });
    await expect(bomb).rejects.toMatchObject({ code: 'MEMORY_LIMIT' });
  });
});

describe('parameters', () => {
  it('binds by position', async () => {
    const text = `'); DROP TABLE people; --\0x`;
    const given = [{ value: text }, {}, { value: 1 }, { value: 2 ** 40 }, { value: [1, 3] }, { value: 1 }];
    const { values } = await query(
      'SELECT ?, ?, round(1.26::DOUBLE, ?), ?, id FROM people WHERE id IN ? ORDER BY id DESC LIMIT ?',
      given,
    );
    expect(values).toEqual([[text, null, 1.3, 2 ** 40, 3]]);
  });

  it('binds by name, in the type given', async () => {
    const { values } = await query(
      'SELECT $Day + 1, $day, $__proto__, $big, $nan, len($none), sum(id) FROM people',
      [
        { name: 'day', value: '2024-02-28', type: 'DATE' },
        { name: '__proto__', value: '12345678901234567890.125', type: 'DECIMAL' },
        { name: 'big', value: '9007199254740993', type: 'INTEGER' },
        { name: 'nan', value: 'NaN', type: 'FLOAT' },
        { name: 'none', value: [] },
      ],
    );
    expect(values).toEqual([
      ['2024-02-29', '2024-02-28', '12345678901234567890.125', '9007199254740993', 'NaN', 0, 6],
    ]);
  });

  it.each([
    ['SELECT ?, ?', [{ value: 1 }], /"\$2" has no value/],
    ['SELECT 1', [{ name: 'x' }], /does not use the parameter "\$x"/],
    ['SELECT $x', [{ name: 'x' }, { name: 'X' }], /twice/],
    ['SELECT ?', [{ value: 1.5, type: 'INTEGER' }], /not a valid INTEGER/],
    ['SELECT ?', [{ value: 'soon', type: 'DATE' }], /not a valid DATE/],
    ['SELECT ?', [{ value: { a: 1 } }], /flat array/],
    ['SELECT ?', [{ value: [1, 'a'] }], /mixes/],
  ])('refuses %s with %j', async (sql, given, message) => {
    await expect(query(sql, given)).rejects.toMatchObject({
      code: 'INVALID_PARAMETER',
      message: expect.stringMatching(message),
    });
  });
});

it('takes a parameter with a zone to UTC', () =>
  inSharedSession(async (session) => {
    const [value] = await typedValue(
      session,
      { value: '2020-01-01T10:00:00+02:00', type: 'TIMESTAMP' },
      '$1',
    );
    expect(String(value)).toBe('2020-01-01 08:00:00');
  }));

describe('checkQuery', () => {
  it('binds against tables without rows, and runs nothing', () =>
    inSharedSession(async (session) => {
      const tables = [{ alias: 'my t', table: { columns: [{ name: 'n', type: 'INTEGER' }], ranges: [] } }];
      const check = (sql) => checkQuery(session, { sql, tables });
      await expect(check(`SELECT error('ran'), count(n) FROM "my t", range(10)`)).resolves.toBeUndefined();
      await expect(check('SELECT upper(n) FROM "my t"')).rejects.toMatchObject({ code: 'INVALID_SQL' });
      await expect(check('SELECT m FROM "my t"')).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
      await expect(checkQuery(session, { sql: 'SELECT 1', tables: [...tables, ...tables] })).rejects.toThrow(
        /Two tables/,
      );
    }));
});
