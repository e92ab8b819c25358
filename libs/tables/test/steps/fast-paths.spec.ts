// Some steps have a fast path for common cases. Each is checked here against the general path.
import fc from 'fast-check';
import { parseInput, Steps } from '#contract';
import { runSteps } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { allRows, inSession, tableOf } from '../support.js';

async function apply(session, table, steps, other = undefined) {
  const inputs = { tables: other ? [['other', other]] : [], codeBooks: [] };
  const request = { table, steps: parseInput(Steps, steps), inputs };
  const { table: output, reports } = await runSteps(session, request, { counts: true });
  return { columns: output.columns, rows: await allRows(session, output), reports };
}

it.each(['TIMESTAMP', 'DATE'])('reads ISO 8601 as a %s as it does with a leading space', (type) =>
  inSharedSession(async (session) => {
    const number = (max) => fc.nat(max).map((value) => String(value).padStart(2, '0'));
    const parts = fc.tuple(
      fc.constantFrom('0999', '1000', '1582', '1900', '1969', '2023', '2024', '9999'),
      number(13),
      fc.oneof(number(32), fc.constantFrom('28', '29', '30', '31')),
      fc.constantFrom('T', ' '),
      ...[24, 60, 60].map(number),
      fc.constantFrom('', '.5', '.000', '.123456', '.1234567'),
      fc.constantFrom('', 'Z', '+00:00', '-00:30', '-04:00', '+05:45', '+14:00', '-14:59', '+23:00'),
    );
    const texts = fc
      .sample(parts, { numRuns: 2000, seed: 1 })
      .flatMap(([year, month, day, mark, hour, minute, second, fraction, zone]) => [
        `${year}-${month}-${day}`,
        `${year}-${month}-${day}${mark}${hour}:${minute}:${second}${fraction}${zone}`,
      ]);
    const select = `SELECT fast, ' ' || fast AS general FROM unnest(['${texts.join("', '")}']) t(fast)`;
    const table = await tableOf(session, select, { fast: 'STRING', general: 'STRING' });
    const { rows } = await apply(session, table, [{ cast: { columns: ['*'], type, onError: 'NULL' } }]);
    expect(rows.map((row) => row.fast)).toEqual(rows.map((row) => row.general));
    expect(new Set(rows.map((row) => row.fast === null))).toEqual(new Set([true, false]));
  }),
);

// A column of few values is stored as a dictionary, on all of which DuckDB may run a lambda.
describe.each([
  ['INTEGER', '1||2', [1, 2]],
  ['FLOAT', '1.5||2', [1.5, 2]],
  ['TIMESTAMP', '2020-01-01T01:00:00+01:00', ['2020-01-01T00:00:00']],
  ['BOOLEAN', 'yes||no', [true, false]],
])('a split to %s, of texts that repeat', (type, text, list) => {
  const splitAfter = (steps, onError) =>
    inSharedSession(async (session) => {
      const select = `SELECT range % 2 AS odd, if(odd = 0, '${text}', 'x') AS text FROM range(100)`;
      const table = await tableOf(session, select, { odd: 'INTEGER', text: 'STRING' });
      const { rows } = await apply(session, table, [
        ...steps,
        { split: { column: 'text', separator: '||', type, onError } },
      ]);
      return rows.slice(0, 2).map((row) => row.text);
    });

  it('makes only the invalid items missing', async () =>
    expect(await splitAfter([], 'NULL')).toEqual([list, [null]]));

  it('does not fail on a row that was dropped', async () =>
    expect(await splitAfter([{ filter: { where: 'length(text) + odd > 2' } }], 'FAIL')).toEqual([
      list,
      list,
    ]));
});

describe.each([
  ['STRING', "['', 'a', 'A', 'a ', 'it''s', 'é', '0', '00', 'NULL'][n + 1]"],
  ['INTEGER', 'n - 3'],
  ['DATE', "DATE '1969-12-30' + CAST(n AS INTEGER)"],
])('a join with a small table of unique %s keys', (type, key) => {
  const VALUES = {
    id: ['INTEGER', '9007199254740993 * n'],
    text: ['STRING', "[NULL, '', 'NULL', 'a''b', 'x' || chr(0)][n + 1]"],
    float: ['FLOAT', "[0.1e0 + 0.2e0, 'NaN', '-inf', 5e-324, NULL][n + 1]"],
    flag: ['BOOLEAN', 'n > 1'],
    time: ['TIME', "TIME '01:02:03.000004' + to_hours(n)"],
    moment: ['TIMESTAMP', "TIMESTAMP '1969-12-31 23:59:59.999999' + to_days(n)"],
  };

  it.each(['LEFT', 'INNER'])('gives what a real %s join does', (how) =>
    inSession(async (session) => {
      const left = await tableOf(
        session,
        `SELECT range AS id, ${key} AS key, 1::BIGINT AS one FROM (SELECT range, nullif(range * 7 % 10, 9) AS n FROM range(5000))`,
        { id: 'INTEGER', key: type, one: 'INTEGER' },
      );
      const values = Object.entries(VALUES);
      const right = await tableOf(
        session,
        `SELECT ${key} AS key, 1::BIGINT AS one, ${values.map(([name, [, sql]]) => `${sql} AS ${name}`)}
          FROM unnest([4, NULL, 0, 2, 1, NULL, 3]::BIGINT[]) t(n)`,
        { key: type, one: 'INTEGER', ...Object.fromEntries(values.map(([name, [own]]) => [name, own])) },
      );
      const statements = [];
      const run = session.run.bind(session);
      session.run = (sql) => (statements.push(sql), run(sql));
      const joinOn = (...on) =>
        apply(
          session,
          left,
          [{ join: { dataset: 'other', on, how } }, { drop: { columns: ['one*'] } }],
          right,
        );
      const hasJoined = () => statements.splice(0).some((sql) => sql.includes(' JOIN '));

      const fast = await joinOn('key');
      expect(hasJoined()).toBe(false);
      // A second key rules out the lookup.
      const general = await joinOn('key', 'one');
      expect(hasJoined()).toBe(true);
      expect([fast.columns, fast.rows, fast.reports[0]]).toEqual([
        general.columns,
        general.rows,
        general.reports[0],
      ]);
      expect(fast.rows).toHaveLength(how === 'LEFT' ? 5000 : 2500);
    }),
  );
});
