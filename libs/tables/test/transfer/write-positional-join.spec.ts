import { scan, tableOfParts } from '#tables';
import { writePositionalJoin } from '../../src/transfer/write-positional-join.js';
import { inSession, tableOf } from '../support.js';

it.each([
  ['one part', [300_001], 3],
  ['parts of any size', [100_000, 0, 7, 199_994], 4],
  ['too few rows to split', [199_999], 1],
])('joins each row to its staged value, in order, with %s', (_name, sizes, partCount) =>
  inSession(
    async (session) => {
      const table = { columns: [{ name: 'rowid', type: 'INTEGER' }], ranges: [] };
      let total = 0;
      for (const size of sizes) {
        const rows = `SELECT range AS rowid FROM range(${total}, ${(total += size)})`;
        table.ranges.push(...(await tableOf(session, rows, { rowid: 'INTEGER' })).ranges);
      }
      await session.run(`CREATE TABLE staged AS SELECT 2 * range AS twice FROM range(${total})`);
      const select = (from) => `SELECT * FROM ${from}`;
      const parts = await writePositionalJoin(session, table, 'staged', { select, columnCount: 2 });
      const written = scan(tableOfParts([...table.columns, { name: 'twice', type: 'INTEGER' }], parts));
      expect(parts).toHaveLength(partCount);
      expect(
        await session.rows(`SELECT count(*), count(*) FILTER (rowid = i AND twice = 2 * i)
          FROM (SELECT *, row_number() OVER () - 1 AS i FROM ${written})`),
      ).toEqual([[BigInt(total), BigInt(total)]]);
    },
    { threads: 4, memoryBytes: 2 ** 32 },
  ),
);
