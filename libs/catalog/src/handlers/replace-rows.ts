import type { ReadOutcome } from '#compute';
import { AssayError, findColumn, quote } from '#contract';
import { ALWAYS, type Condition, type FileStats, statsOfField, type StoredTable } from '#manifest';
import type { JobContext } from './job-handler.js';

/**
 * The earlier rows without those whose key is among the incoming ones, or undefined if there are none such. Bounds rule
 * out most ranges, the key columns the rest, and only those that are left are fetched whole and written again.
 */
export async function withoutReplacedRows(
  earlier: StoredTable | undefined,
  { columns, parts: incoming }: Pick<ReadOutcome, 'columns' | 'parts'>,
  names: readonly string[],
  { files, outputs, compute }: JobContext,
): Promise<StoredTable | undefined> {
  const key = [...new Set(names)].map((name) => findColumn(columns, name, 'key'));
  const list = key.find(({ type }) => type === 'LIST');
  if (list)
    throw new AssayError('WRONG_COLUMN_TYPE', `key: ${quote(list.name)} holds lists, which cannot be a key.`);
  await compute('checkKeys', { incoming, key });
  if (!earlier) return undefined;
  const stats = await compute(
    'describeFiles',
    incoming.map((part) => part.path),
  );
  const where = { any: stats.map((one) => ({ all: names.map((name) => isWithinBounds(name, one)) })) };
  const table = await files.fetch({ columns, ranges: earlier.ranges }, { columns: [...names], where });
  const touched = await compute('findRangesWithKeys', { table, incoming, key });
  if (touched.length === 0) return undefined;
  const whole = await files.fetch({ columns, ranges: touched.map((at) => earlier.ranges[at]) });
  const parts = await compute('removeRowsWithKeys', { table: whole, incoming, key });
  const ranges = [];
  for (const [at, range] of earlier.ranges.entries()) {
    const part = parts[touched.indexOf(at)] as (typeof parts)[number] | undefined;
    if (!part) ranges.push(range);
    else if (part.rowCount > 0) ranges.push(...(await outputs.storeParts([part])));
  }
  return { columns, ranges };
}

function isWithinBounds(column: string, stats: FileStats): Condition {
  const value = statsOfField(stats, column)?.bounds;
  // The key is somewhere in the interval.
  return value ? { column, comparison: '=', value } : ALWAYS;
}
