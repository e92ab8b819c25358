import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { type LocalPart, type LocalTable, rowCountOf, scan } from '../storage/local-table.js';
import { writePart } from '../storage/write-part.js';

const MIN_ROWS_PER_RANGE = 100_000;
// Each statement takes one of the four threads of Node's pool.
const MAX_RANGES = 3;

/**
 * Writes a table joined by row position to a staged one. DuckDB runs a positional join on one thread, so a long table
 * is split into a few row ranges that are written concurrently.
 */
export async function writePositionalJoin(
  session: Session,
  table: LocalTable,
  staged: string,
  write: { select: (from: string) => string; columnCount: number },
  onProgress?: Progress,
): Promise<LocalPart[]> {
  const maxRanges = Math.min(MAX_RANGES, session.options.threads, rowCountOf(table) / MIN_ROWS_PER_RANGE);
  let start = 0;
  const writes = splitIntoRanges(table, Math.max(1, Math.floor(maxRanges))).map((range, index) => {
    const stagedRange = `(FROM ${staged} WHERE rowid >= ${start} AND rowid < ${(start += rowCountOf(range))})`;
    const select = write.select(`${scan(range)} POSITIONAL JOIN ${stagedRange}`);
    return index === 0
      ? writePart(session, select, write.columnCount, onProgress)
      : session.withNewConnection((own) => writePart(own, select, write.columnCount));
  });
  // Wait for every write, so that none is still running when a failure closes the session.
  await Promise.allSettled(writes);
  return Promise.all(writes);
}

function splitIntoRanges(table: LocalTable, count: number): LocalTable[] {
  const { columns, parts } = table;
  if (count === 1) return [table];
  const bounds = (length: number): [from: number, to: number][] =>
    Array.from({ length: count }, (_unused, at): [number, number] => [
      Math.floor((length * at) / count),
      Math.floor((length * (at + 1)) / count),
    ]).filter(([from, to]) => from < to);
  if (parts.length > 1)
    return bounds(parts.length).map((bound) => ({ columns, parts: parts.slice(...bound) }));
  const [{ path, offset = 0, rowCount }] = parts;
  return bounds(rowCount).map(([from, to]) => ({
    columns,
    parts: [{ path, offset: offset + from, rowCount: to - from }],
  }));
}
