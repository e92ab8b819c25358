import type { DuckDBDataChunk } from '@duckdb/node-api';
import { rowCountOf } from '#manifest';
import { type LocalTable, scan, type Session } from '#tables';

/** Yields these expressions over a table's rows, in order, a chunk at a time. */
export async function* streamColumns(
  session: Session,
  table: LocalTable,
  values: readonly string[],
): AsyncGenerator<DuckDBDataChunk> {
  const result = await session.connection.stream(`SELECT ${values.join(', ')} FROM ${scan(table)}`);
  let rowCount = 0;
  for (let chunk; (chunk = await result.fetchChunk()) && chunk.rowCount > 0;) {
    rowCount += chunk.rowCount;
    yield chunk;
  }
  // A stream that fails may just end.
  if (rowCount !== rowCountOf(table))
    throw new Error(`An export read ${rowCount} of ${rowCountOf(table)} rows.`);
}
