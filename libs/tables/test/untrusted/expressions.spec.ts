import { checkExpression, explainSqlError } from '../../src/untrusted/index.js';
import { inSharedSession } from '../shared-session.js';

const relation = `(SELECT 30 AS age, 'Ann' AS name, 7 AS "113_cause_recode", 1 AS "order", 2 AS "fare paid",
  3 AS "a.b", [1, 2] AS xs, 99 AS hidden) AS source`;
const columns = ['age', 'name', '113_cause_recode', 'order', 'fare paid', 'a.b', 'xs'].map((name) => ({
  name,
}));
const check = (session, text) => checkExpression(session, text, relation, columns);
const failureOf = (text) =>
  inSharedSession((session) => check(session, text)).then(
    () => 'accepted',
    (error) => error,
  );

describe('checkExpression', () => {
  it.each([
    ['age + 1 -- next year', 31, 'INTEGER'],
    [`/* it's /* nested */ */ name || '--;' || $$/*$$ || E'\\''`, `Ann--;/*'`, 'VARCHAR'],
    ['"113_cause_recode" * "order"', 7, 'INTEGER'],
    [`name = '113_cause_recode'`, false, 'BOOLEAN'],
    ['list_transform(xs, x -> x + AGE)[2]', 32, 'INTEGER'],
    ['[x * 2 FOR x IN xs IF x > 1][1]', 4, 'INTEGER'],
    ['name.upper()', 'ANN', 'VARCHAR'],
    ['age\u00a0<\u00a01e999', true, 'BOOLEAN'],
    [`if(age BETWEEN 1 AND 40, nullif(ifnull(age, 0), 1), error('no'))`, 30, 'INTEGER'],
    [`extract(year FROM date('2020-01-01') + INTERVAL 1 YEAR)`, 2021n, 'BIGINT'],
    [`list_sum(xs)::DECIMAL(4, 1) > 2 AND name SIMILAR TO 'A.*' AND name NOT ILIKE 'b%'`, true, 'BOOLEAN'],
  ])('accepts %s', (text, value, type) =>
    inSharedSession(async (session) => {
      const checked = await check(session, text);
      expect([String(checked.type), checked.isDeterministic]).toEqual([type, true]);
      expect(await session.rows(`SELECT ${checked.sql}, 5 FROM ${relation}`)).toEqual([[value, 5]]);
    }),
  );

  it.each([
    ['(SELECT 1)', 'SQL_NOT_ALLOWED', /subquery.*`query`/],
    ['SELECT 1', 'SQL_NOT_ALLOWED', /subquery/],
    ['sum(age) OVER ()', 'SQL_NOT_ALLOWED', /window/],
    ['age - avg(age)', 'SQL_NOT_ALLOWED', /aggregate step[^]*LINE 1: age - avg\(age\)\n {14}\^$/],
    ['geometric_mean(age)', 'SQL_NOT_ALLOWED', /aggregate step/],
    ['unnest(xs)', 'SQL_NOT_ALLOWED', /explode/],
    [`regexp_split_to_table(name, 'n')`, 'SQL_NOT_ALLOWED', /explode/],
    [`COLUMNS('h.*')`, 'SQL_NOT_ALLOWED', /COLUMNS/],
    ['#8', 'SQL_NOT_ALLOWED', /position/],
    ['age > ?', 'SQL_NOT_ALLOWED', /parameters/],
    [`'temp_directory'.current_setting()`, 'INVALID_SQL', /Syntax/],
    [`('temp_directory').current_setting()`, 'SQL_NOT_ALLOWED', /current_setting/],
    ['pg_get_viewdef(1)', 'SQL_NOT_ALLOWED', /pg_get_viewdef/],
    ['current_user', 'SQL_NOT_ALLOWED', /current_user/],
    ['1; DROP TABLE t', 'SQL_NOT_ALLOWED', /exactly one/],
    ['age, name', 'INVALID_SQL', /exactly one/],
    ['age AS years', 'INVALID_SQL', /exactly one/],
    ['age FROM source', 'INVALID_SQL', /exactly one/],
    ['1) + (2', 'INVALID_SQL', /LINE 1: 1\) \+ \(2\n {9}\^$/],
    ['-- nothing', 'INVALID_SQL', /empty/],
    ['1 /* open', 'INVALID_SQL', /never closed/],
    ['1\0', 'INVALID_SQL', /NUL/],
    ['hidden', 'UNKNOWN_COLUMN', /no column "hidden"/],
    ['source', 'UNKNOWN_COLUMN', /no column "source"/],
    ['source.hidden', 'INVALID_SQL', /"source" not found/],
    ['unnamed_subquery', 'UNKNOWN_COLUMN', /no column/],
    ['1 +\n  agee', 'UNKNOWN_COLUMN', /Did you mean "age"\?\n\nLINE 2: {3}agee\n {10}\^$/],
    ['uper(name)', 'INVALID_SQL', /Did you mean "upper"/],
    ['name + 1', 'INVALID_SQL', /No function matches[^]*LINE 1: name \+ 1\n {13}\^$/],
    ['113_cause_recode', 'INVALID_SQL', /double quotes: "113_cause_recode"/],
    ['order > 1', 'INVALID_SQL', /double quotes: "order"/],
    ['fare paid', 'INVALID_SQL', /double quotes: "fare paid"/],
    ['a.b + 1', 'INVALID_SQL', /double quotes: "a.b"/],
    ['`age` > 1', 'INVALID_SQL', /backticks/],
  ])('refuses %j', async (text, code, message) => {
    const error = await failureOf(text);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect(error.message.replace(text, '')).not.toMatch(/SELECT|99/);
  });

  it('refuses deep nesting clearly', async () => {
    for (const text of [
      `${'abs('.repeat(3000)}1${')'.repeat(3000)}`,
      `${'('.repeat(40_000)}1${')'.repeat(40_000)}`,
    ])
      expect(await failureOf(text)).toMatchObject({ message: expect.stringContaining('nested too deeply') });
  });

  it('knows what may change between runs', () =>
    inSharedSession(async (session) => {
      const changing = [
        'random()',
        'now()',
        'current_date',
        'CURRENT_TIMESTAMP',
        'localtime',
        'uuid()',
        'today()',
      ];
      for (const text of [
        ...changing,
        `ago('1 day')`,
        `age(TIMESTAMP '2000-01-01')`,
        'current_localtimestamp()',
      ])
        expect([text, (await check(session, text)).isDeterministic]).toEqual([text, false]);
    }));
});

describe('explainSqlError', () => {
  it.each([
    [`CAST(x AS INTEGER) FROM (VALUES ('abc')) t(x)`, /^Could not convert string 'abc'[^\n]*$/],
    ['9223372036854775807 + range FROM range(2)', /^Overflow[^\n]*$/],
    [`error('too old')`, /^too old$/],
  ])('gives the reason, and no SQL, for %s', (select, message) =>
    inSharedSession(async (session) => {
      const error = await session.run(`SELECT ${select}`).catch((cause) => explainSqlError(cause, session));
      expect(error).toMatchObject({ code: 'INVALID_VALUE', message: expect.stringMatching(message) });
    }),
  );

  it('hides paths, and leaves internal errors alone', () =>
    inSharedSession(async (session) => {
      const leaky = new Error(`Invalid Input Error: bad file '${session.newPath('parquet')}'`);
      expect(explainSqlError(leaky, session).message).not.toContain(session.options.workDir);
      for (const fault of [new Error('INTERNAL Error: x'), new Error('IO Error: x'), new TypeError('x')])
        expect(explainSqlError(fault, session)).toBe(fault);
    }));
});
