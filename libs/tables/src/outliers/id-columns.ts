import { type Column, isIdName } from '#contract';
import type { Engine } from '../engine/engine.js';
import { toExactInteger } from '../profile/exact-numbers.js';
import { batchColumns, countFrequencies } from '../profile/frequencies.js';
import { readSummaries, type Summary } from '../profile/summaries.js';
import type { LocalTable } from '../storage/local-table.js';

const MIN_ROWS_IN_COUNTER = 30;
const YEARS = { first: 1500n, last: 2200n };

/** Integer columns that are named like keys, or that number the rows. Their magnitudes mean nothing. */
export async function findIdColumns(
  engine: Engine,
  table: LocalTable,
  columns: readonly Column[],
): Promise<Column[]> {
  const integers = columns.filter(({ type }) => type === 'INTEGER');
  const ids = new Set(integers.filter(({ name }) => isIdName(name)));
  for (const batch of batchColumns({ ...table, columns: integers.filter((column) => !ids.has(column)) })) {
    await countFrequencies(engine, table, batch);
    const summaries = await readSummaries(engine, batch);
    for (const [index, column] of batch.entries()) if (isCounter(summaries[index])) ids.add(column);
  }
  await engine.drop('frequencies');
  return integers.filter((column) => ids.has(column));
}

/** Gaps are allowed, since rows may have been removed. */
function isCounter({ count, distinct, min, max }: Summary): boolean {
  if (count < MIN_ROWS_IN_COUNTER || distinct < count) return false;
  const [first, last] = [min, max].map(toExactInteger);
  return last - first < 2 * count && !(first >= YEARS.first && last <= YEARS.last);
}
