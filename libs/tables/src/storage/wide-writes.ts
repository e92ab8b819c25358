import type { PartWriter } from './part-writer.js';
import { type Operator, planOf } from './query-plan.js';

// To keep rows in order, DuckDB reserves 4 MB for each column and thread, within a quarter of its memory limit. Threads
// that do not fit stay idle, though the row groups written here need far less than that.
const LIMIT_PER_COLUMN = 4 * 4 * 2 ** 20;
// So that a quarter of the raised limit is still within the real one.
const MAX_RAISE = 3;
const STREAMING = new Set([
  'PROJECTION',
  'FILTER',
  'UNNEST',
  'READ_CSV',
  'READ_PARQUET',
  'PARQUET_SCAN',
  'POSITIONAL_SCAN',
  'EMPTY_RESULT',
  'UNION',
]);

const isStreaming = ({ name, children }: Operator): boolean =>
  STREAMING.has(name.trim()) && children.every(isStreaming);

/**
 * Raises DuckDB's memory limit while a wide table is written, so that more than one thread works. It does so only for a
 * streaming query, which cannot use up the extra memory.
 */
export async function withRaisedMemoryLimit<T>(
  session: PartWriter,
  select: string,
  columnCount: number,
  write: () => Promise<T>,
): Promise<T> {
  const { memoryBytes, threads } = session.limits;
  const perThread = (columnCount + 1) * LIMIT_PER_COLUMN;
  const raised = perThread * Math.min(threads, Math.floor((MAX_RAISE * memoryBytes) / perThread));
  if (!session.options.mayRaiseLimit || raised <= Math.max(memoryBytes, perThread)) return write();
  if (!(await planOf(session, select)).every(isStreaming)) return write();
  await session.run(`SET memory_limit = '${raised}B'`);
  try {
    return await write();
  } finally {
    await session.run(`SET memory_limit = '${memoryBytes}B'`);
  }
}
