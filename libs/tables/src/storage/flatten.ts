import { rowCountOf } from '#manifest';
import { type LocalTable, tableOfParts } from './local-table.js';
import type { PartWriter } from './part-writer.js';
import { scan, scanRuns } from './scan.js';
import { rowsPerGroup, writePart } from './write-part.js';

/**
 * The table in one file, if its scan is a union and a user's SQL could tell. DuckDB reads a union's branches in any
 * order, where a table of one row group always comes in its own, so a small table is always flattened.
 */
export async function flattenForSql(
  session: PartWriter,
  table: LocalTable,
  needsOneSource: boolean,
): Promise<LocalTable> {
  const isSmall = rowCountOf(table) <= rowsPerGroup(session, table.columns.length);
  const unread = new Set(table.unread);
  const columns = table.columns.filter(({ name }) => !unread.has(name));
  if (!(isSmall || needsOneSource) || table.ranges.length < 2 || scanRuns(table, {}).length < 2) return table;
  const part = await writePart(session, `FROM ${scan({ ...table, columns })}`, Math.max(1, columns.length));
  return { ...tableOfParts(table.columns, [part]), unread: table.unread };
}
