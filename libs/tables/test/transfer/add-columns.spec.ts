import { keepRows, putBeside, writeComputedColumns } from '#tables';
import { allRows, inSession, tableOf } from '../support.js';

it('adds columns to, and keeps rows of, a table with a column named rowid', () =>
  inSession(async (session) => {
    const table = await tableOf(session, 'SELECT range + 7 AS "RowId" FROM range(2)', { RowId: 'INTEGER' });
    const mask = Float64Array.of(0, 1);
    const added = await writeComputedColumns(
      session,
      table.columns,
      [{ name: 'p', type: 'FLOAT' }],
      [[mask]],
    );
    expect(await allRows(session, await putBeside(session, table, added.table))).toEqual([
      { RowId: 7, p: 0 },
      { RowId: 8, p: 1 },
    ]);
    expect(await allRows(session, await keepRows(session, table, [mask]))).toEqual([{ RowId: 8 }]);
  }));
