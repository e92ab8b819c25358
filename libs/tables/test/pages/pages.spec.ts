import fc from 'fast-check';
import { readPage } from '../../src/pages/index.js';
import { inSharedSession } from '../shared-session.js';
import { allRows, tableOf } from '../support.js';

// Each column's values, in rising order.
const DOMAINS = {
  file_row_number: ['INTEGER', 'BIGINT', ['-5', '0', '9007199254740992', '9007199254740993']],
  stored_row: ['FLOAT', 'DOUBLE', [`'-inf'`, '-1.5', '0', '0.1', `'inf'`, `'nan'`]],
  file_index: ['STRING', 'VARCHAR', [`''`, `'B'`, `'a'`, `'a' || chr(0)`, `'é'`]],
  amount: ['DECIMAL', 'DECIMAL(30, 2)', ['-0.01', '1234567890123456789.01', '1234567890123456789.02']],
  day: ['DATE', 'DATE', [`'-infinity'`, `'1969-12-31'`, `'2020-01-01'`]],
  at: ['TIMESTAMP', 'TIMESTAMP', [`'2020-01-01'`, `'2020-01-01 00:00:00.000001'`, `'infinity'`]],
  time: ['TIME', 'TIME', [`'00:00:00'`, `'23:59:59.5'`]],
  flag: ['BOOLEAN', 'BOOLEAN', ['false', 'true']],
  list: ['INTEGER[]', 'BIGINT[]', ['[]', '[1]', '[1, 2]', '[1, NULL]', '[2]', '[NULL]']],
};
const NAMES = Object.keys(DOMAINS);
const TYPES = { id: 'INTEGER', ...Object.fromEntries(NAMES.map((name) => [name, DOMAINS[name][0]])) };
const page = (session, request) => readPage(session, { limit: 10, maxBytes: Infinity, ...request });

async function tableOfRanks(session, parts) {
  const tables = [];
  for (const { rows, lacks } of parts) {
    const cell = (row, name) =>
      `CAST(${DOMAINS[name][2][row[name]] ?? 'NULL'} AS ${DOMAINS[name][1]}) AS "${name}"`;
    const selects = rows.map(
      (row) =>
        `SELECT ${row.id} AS id, ${NAMES.filter((name) => name !== lacks).map((name) => cell(row, name))}`,
    );
    tables.push(await tableOf(session, `${selects.join(' UNION ALL ')} ORDER BY id`, TYPES));
  }
  return { columns: tables[0].columns, ranges: tables.flatMap((table) => table.ranges) };
}

const compareBy = (sort) => (a, b) => {
  const key = sort.find(({ column }) => a[column] !== b[column]);
  if (!key) return a.id - b.id;
  const [x, y] = [a[key.column], b[key.column]];
  if (x === null || y === null) return x === null ? 1 : -1;
  return key.descending ? y - x : x - y;
};

describe('readPage', () => {
  it(
    'pages as a plain sort does',
    () =>
      inSharedSession(async (session) => {
        const rank = (name) => fc.option(fc.nat(DOMAINS[name][2].length - 1), { freq: 4 });
        const rows = fc.array(fc.record(Object.fromEntries(NAMES.map((name) => [name, rank(name)]))), {
          minLength: 2,
          maxLength: 7,
        });
        const parts = fc.array(
          fc.record({ rows, lacks: fc.option(fc.constantFrom(...NAMES), { freq: 2 }) }),
          { minLength: 1, maxLength: 3 },
        );
        const sort = fc.array(fc.record({ column: fc.constantFrom(...NAMES), descending: fc.boolean() }), {
          maxLength: 3,
        });
        const property = fc.asyncProperty(
          parts,
          sort,
          fc.boolean(),
          fc.integer({ min: 1, max: 4 }),
          async (given, sort, isFiltered, limit) => {
            let id = 0;
            const parts = given.map(({ rows, lacks }) => ({
              lacks,
              rows: rows.map((row) => ({ ...row, [lacks]: null, id: id++ })),
            }));
            const table = await tableOfRanks(session, parts);
            const stored = await allRows(session, table);
            const expected = parts
              .flatMap((part) => part.rows)
              .filter((row) => !isFiltered || row.id % 3 !== 1)
              .sort(compareBy(sort));
            let after;
            for (let start = 0; start < expected.length; start += limit) {
              const { rows, next } = await page(session, {
                table,
                sort,
                limit,
                after,
                filter: isFiltered ? 'id % 3 <> 1' : undefined,
              });
              expect(rows).toEqual(expected.slice(start, start + limit).map((row) => stored[row.id]));
              expect(next).toBe(start + limit < expected.length ? rows.at(-1).id : null);
              after = next;
            }
          },
        );
        await fc.assert(property, { seed: 4, numRuns: 50, endOnFailure: true });
      }),
    60_000,
  );

  it('reads parts of an earlier type, empty parts, and no parts', () =>
    inSharedSession(async (session) => {
      const selects = ['SELECT 10 AS n', 'SELECT 1 AS n WHERE false', `SELECT unnest(['9', '1']) AS n`];
      const tables = [];
      for (const select of selects) tables.push(await tableOf(session, select, { n: 'STRING' }));
      const table = { columns: tables[0].columns, ranges: tables.flatMap(({ ranges }) => ranges) };
      const sort = [{ column: 'n', descending: false }];
      expect((await page(session, { table, sort, after: 2 })).rows).toEqual([{ n: '10' }, { n: '9' }]);
      expect(await page(session, { table, after: 0, limit: 1 })).toMatchObject({
        rows: [{ n: '9' }],
        next: 1,
      });
      expect(await page(session, { table: { ...table, ranges: [] }, sort })).toMatchObject({
        rows: [],
        next: null,
      });
    }));

  it('ends a page early at its size, and checks the request', () =>
    inSharedSession(async (session) => {
      const table = await tableOf(session, `SELECT range AS n, 'x' AS s FROM range(5)`, {
        n: 'INTEGER',
        s: 'STRING',
      });
      expect(await page(session, { table, columns: ['n'], maxBytes: 15 })).toEqual({
        columns: [{ name: 'n', type: 'INTEGER' }],
        rows: [{ n: 0 }, { n: 1 }],
        next: 1,
      });
      for (const [request, code] of [
        [{ columns: ['m'] }, 'UNKNOWN_COLUMN'],
        [{ sort: [{ column: 'm' }] }, 'UNKNOWN_COLUMN'],
        [{ filter: 'stored_row = 1' }, 'UNKNOWN_COLUMN'],
        [{ filter: 'n + 1' }, 'INVALID_SQL'],
        [{ filter: 'random() < 0.5' }, 'SQL_NOT_ALLOWED'],
        [{ filter: 's::INT = 1' }, 'INVALID_VALUE'],
        [{ after: 5 }, 'INVALID_REQUEST'],
        [{ limit: 0 }, 'INVALID_REQUEST'],
      ])
        await expect(page(session, { table, ...request })).rejects.toMatchObject({ code });
    }));
});
