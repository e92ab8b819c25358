import type { DuckDBValue } from '@duckdb/node-api';
import type { Column, Row, TableResult } from '#contract';
import { PREVIEW_ROWS, rowCountOf, withStarts } from '#manifest';
import { toCell } from '../columns/cells.js';
import type { Session } from '../engine/session.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';

const MAX_PREVIEW_BYTES = 16 * 2 ** 20;

type Values = Iterable<DuckDBValue[]> | AsyncIterable<DuckDBValue[]>;

/** Converts values to JSON rows. It stops once their size passes the limit, but always returns the first row. */
export async function toRows(source: Values, columns: readonly Column[], maxBytes: number): Promise<Row[]> {
  const rows: Row[] = [];
  let bytes = 0;
  for await (const values of source) {
    // fromEntries, since assigning would lose a column named "__proto__".
    const row = Object.fromEntries(values.map((value, at) => [columns[at].name, toCell(value)]));
    bytes += JSON.stringify(row).length;
    if (bytes > maxBytes && rows.length > 0) break;
    rows.push(row);
  }
  return rows;
}

async function* stream(session: Session, select: string): AsyncGenerator<DuckDBValue[]> {
  for await (const chunk of await session.connection.stream(select))
    for (let index = 0; index < chunk.rowCount; index++) yield chunk.getRowValues(index);
}

export function readRows(
  session: Session,
  select: string,
  columns: readonly Column[],
  maxBytes: number,
): Promise<Row[]> {
  return toRows(stream(session, select), columns, maxBytes);
}

export async function previewOf(table: LocalTable, firstRows: Values): Promise<TableResult> {
  const rows = await toRows(firstRows, table.columns, MAX_PREVIEW_BYTES);
  return { columns: table.columns, rows, rowCount: rowCountOf(table), steps: [] };
}

export function preview(
  session: Session,
  table: LocalTable,
  limit: number = PREVIEW_ROWS,
): Promise<TableResult> {
  // The first rows come with all their columns. Whole ranges, since only those stream from files side by side.
  const to = withStarts(table.ranges).find(([, start]) => start >= limit)?.[1];
  return previewOf(table, stream(session, `FROM ${scan({ ...table, unread: [] }, { to })} LIMIT ${limit}`));
}
