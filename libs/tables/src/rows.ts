import type { Column, Row, TableResult } from '#contract';
import { toCell } from './cells.js';
import { type LocalTable, rowCountOf, scan } from './local-table.js';
import type { Session } from './session.js';

const PREVIEW_ROWS = 1000;
const MOST_PREVIEW_BYTES = 16 * 2 ** 20;

/** The rows of a query, ending early (but never before the first) once their JSON passes a size. */
export async function readRows(
  session: Session,
  select: string,
  columns: readonly Column[],
  mostBytes: number,
): Promise<Row[]> {
  const rows: Row[] = [];
  let bytes = 0;
  for await (const chunk of await session.connection.stream(select)) {
    for (let index = 0; index < chunk.rowCount; index++) {
      // fromEntries, since assigning would lose a column named "__proto__".
      const row = Object.fromEntries(
        chunk.getRowValues(index).map((value, at) => [columns[at].name, toCell(value)]),
      );
      bytes += JSON.stringify(row).length;
      if (bytes > mostBytes && rows.length > 0) return rows;
      rows.push(row);
    }
  }
  return rows;
}

export async function preview(
  session: Session,
  table: LocalTable,
  limit: number = PREVIEW_ROWS,
): Promise<TableResult> {
  const select = `SELECT * FROM ${scan(table)} LIMIT ${limit}`;
  const rows = await readRows(session, select, table.columns, MOST_PREVIEW_BYTES);
  return { columns: table.columns, rows, rowCount: rowCountOf(table), steps: [] };
}
