import { readPage, runQuery, runSteps, scan, tableOfParts, writePart } from '#tables';
import { inSharedSession } from '../shared-session.js';
import { allRows } from '../support.js';

const LONG = '1234567890123456789012345678901234567';

it.each([
  // Too long together, as an earlier release stored them: the fractions get the digits that are left.
  ['DECIMAL', [`${LONG}::DECIMAL(38, 0)`, '0.12345::DECIMAL(38, 5)'], [`${LONG}.0`, 0.1]],
  ['DECIMAL', ['1.55::DECIMAL(38, 2)', `-${LONG}8::DECIMAL(38, 0)`], [2, `-${LONG}8`]],
  ['DECIMAL[]', [`[${LONG}]::DECIMAL(38, 0)[]`, '[0.16]::DECIMAL(38, 5)[]'], [[`${LONG}.0`], [0.2]]],
  ['DECIMAL', ['-123456789::BIGINT', '0.5::DECIMAL(38, 37)'], [-123456789, 0.5]],
  ['DECIMAL', ['NULL::DECIMAL(38, 0)', '0.12345::DECIMAL(38, 5)'], [null, 0.12345]],
  ['DECIMAL', ['10.25::DECIMAL(38, 2)', '3.14159::DECIMAL(38, 5)'], [10.25, 3.14159]],
  [
    'DECIMAL',
    ['0.5::DECIMAL(2, 1)', '9223372036854775807', '0.125::DECIMAL(38, 3)'],
    [0.5, '9223372036854775807.000', 0.125],
  ],
  ['DECIMAL', ['NULL::VARCHAR', '1.25::DECIMAL(9, 2)'], [null, 1.25]],
  [
    'DECIMAL[]',
    ['[10.25]::DECIMAL(38, 2)[]', '[3.14159, NULL]::DECIMAL(38, 5)[]'],
    [[10.25], [3.14159, null]],
  ],
  ['INTEGER', ['NULL::DOUBLE', '9007199254740993'], [null, '9007199254740993']],
  ['FLOAT', ["'7e-31'::DECIMAL(38, 37)", '1::BIGINT', '0.1::DOUBLE'], [7e-31, 1, 0.1]],
  [
    'TIMESTAMP',
    ["DATE '2024-01-31'", "TIMESTAMP '2024-01-31 10:00:00'"],
    ['2024-01-31T00:00:00', '2024-01-31T10:00:00'],
  ],
  ['STRING', ['[1.5::DOUBLE]', 'true', '7::BIGINT', "'x'"], ['[1.5]', 'true', '7', 'x']],
])('reads a %s column whose parts hold %j', (type, stored, expected) =>
  inSharedSession(async (session) => {
    const parts = [await writePart(session, 'SELECT -1::BIGINT AS file_row_number', 1)];
    for (const [at, value] of stored.entries())
      parts.push(await writePart(session, `SELECT ${at}::BIGINT AS file_row_number, ${value} AS "It's"`, 2));
    const column = type.endsWith('[]') ? { type: 'LIST', elementType: type.slice(0, -2) } : { type };
    const table = {
      columns: [
        { name: 'file_row_number', type: 'INTEGER' },
        { name: "It's", ...column },
      ],
      ranges: tableOfParts([], parts).ranges,
    };
    const valuesOf = (rows) => rows.map((row) => row["It's"]);
    expect(valuesOf(await allRows(session, table))).toEqual([null, ...expected]);
    const sort = [{ column: 'file_row_number', descending: true }];
    const page = await readPage(session, {
      table,
      filter: `"It's" IS NOT NULL`,
      sort,
      limit: 9,
      maxBytes: Infinity,
    });
    expect(valuesOf(page.rows)).toEqual(expected.filter((value) => value !== null).reverse());
  }),
);

it.each([
  [
    'DECIMAL',
    '10.25::DECIMAL(38, 2)',
    '10.251::DECIMAL(38, 5)',
    ['v = 10.251', 'v >= 10.251', 'v IN (10.251, 10.252)'],
  ],
  ['FLOAT', '2::BIGINT', '1.6::DOUBLE', ['v = 1.6', 'v <= 1.9', 'v BETWEEN 1.5 AND 1.7']],
  ['TIMESTAMP', "DATE '2024-01-31'", "TIMESTAMP '2024-01-31 10:00:00'", ["v >= '2024-01-31 09:00:00'"]],
  ['STRING', '2::BIGINT', "'02'", ["v = '02'", "v < '10'"]],
])('filters a %s by its exact values, in a part of %s', (type, older, newer, filters) =>
  inSharedSession(async (session) => {
    const parts = [];
    for (const [n, value] of [older, newer].entries())
      parts.push(await writePart(session, `SELECT ${n}::BIGINT AS n, ${value} AS v`, 2));
    const table = {
      columns: [
        { name: 'n', type: 'INTEGER' },
        { name: 'v', type },
      ],
      ranges: tableOfParts([], parts).ranges,
    };
    for (const filter of [...filters, `v IN (SELECT ${newer})`])
      expect([filter, await session.rows(`SELECT n FROM ${scan(table)} WHERE ${filter}`)]).toEqual([
        filter,
        [[1n]],
      ]);
    const page = await readPage(session, {
      table,
      filter: filters[0],
      columns: ['n'],
      limit: 9,
      maxBytes: Infinity,
    });
    expect(page.rows).toEqual([{ n: 1 }]);
  }),
);

it.each([
  ['0.12345', [{ code: 'PRECISION_LOST', message: expect.stringMatching(/"m".*scale of 1/) }]],
  ['0.10000', []],
])('says in a job whether %s is rounded beside a long number', (fraction, warnings) =>
  inSharedSession(async (session) => {
    const parts = [];
    for (const value of [`${LONG}::DECIMAL(38, 0)`, `${fraction}::DECIMAL(38, 5)`])
      parts.push(await writePart(session, `SELECT ${value} AS m`, 1));
    const table = tableOfParts([{ name: 'm', type: 'DECIMAL' }], parts);
    const inputs = { tables: [], codeBooks: [] };
    for (const outcome of [
      await runQuery(session, { sql: 'FROM t', tables: [{ alias: 't', table }] }, () => {}),
      await runSteps(session, { table, steps: [], inputs }, { counts: true }),
    ]) {
      expect(outcome.warnings).toEqual(warnings);
      expect(await allRows(session, outcome.table)).toEqual([{ m: `${LONG}.0` }, { m: 0.1 }]);
    }
  }),
);
