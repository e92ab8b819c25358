import { AssayError, type Column } from '#contract';
import { rowCountOf } from '#manifest';
import { isDecimal, typed } from '../columns/column-types.js';
import type { Engine } from '../engine/engine.js';
import { identifier } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';

const CELLS_PER_BATCH = 2_000_000;
const MAX_COLUMNS_PER_BATCH = 500;
// With this many rows, sorting a batch's values costs more than the queries that batching saves.
const MIN_UNBATCHED_ROWS = 100_000;
// The time of an unnest grows faster than its width.
const COLUMNS_PER_UNNEST = 100;

/**
 * Batches columns of one type, up to a bounded number of cells. A wide table takes few queries, and a long one is read
 * a column at a time.
 */
export function batchColumns(table: LocalTable): Column[][] {
  const rowCount = Math.max(1, rowCountOf(table));
  const size =
    rowCount >= MIN_UNBATCHED_ROWS
      ? 1
      : Math.min(MAX_COLUMNS_PER_BATCH, Math.ceil(CELLS_PER_BATCH / rowCount));
  const open = new Map<string, Column[]>();
  const batches: Column[][] = [];
  for (const column of table.columns) {
    // Decimals differ in width and scale, and may have no common type.
    const isAlone = isDecimal(column);
    const key = `${column.type} ${column.elementType}`;
    const batch = open.get(key);
    if (batch && batch.length < size && !isAlone) batch.push(column);
    else open.set(key, batches[batches.push([column]) - 1]);
  }
  return batches;
}

/**
 * Creates the table `frequencies (c, v, n)`: column `c` of the batch has the value `v` in `n` rows. Every statistic is
 * read from it, so the data is scanned once, and exact results need only memory that can spill.
 */
export async function countFrequencies(
  engine: Engine,
  table: LocalTable,
  batch: readonly Column[],
): Promise<void> {
  const source = scan({ ...table, columns: [...batch] });
  if (batch.length <= COLUMNS_PER_UNNEST) {
    try {
      return await engine.materialize('frequencies', countValues(source, batch, 0));
    } catch (error) {
      // A grouping that spills may leave no memory for reading Parquet. Storing the values first separates the two.
      if (!(error instanceof AssayError && error.code === 'MEMORY_LIMIT')) throw error;
    }
  }
  await engine.materialize('batch', `SELECT * FROM ${source}`);
  const counts = [];
  for (let first = 0; first < batch.length; first += COLUMNS_PER_UNNEST)
    counts.push(countValues('batch', batch.slice(first, first + COLUMNS_PER_UNNEST), first));
  await engine.materialize('frequencies', ...counts);
  await engine.drop('batch');
}

function countValues(source: string, columns: readonly Column[], first: number): string {
  const names = columns.map(({ name }) => identifier(name));
  const cells =
    columns.length === 1
      ? `${first} AS c, ${names[0]} AS v`
      : `unnest([${columns.map((_column, index) => first + index).join(', ')}]) AS c, unnest([${names.join(', ')}]) AS v`;
  return `SELECT c, v, count(*) AS n FROM (SELECT ${cells} FROM ${source}) WHERE v IS NOT NULL GROUP BY c, v`;
}

/** The condition for a value of `frequencies` to count towards means, ranges and quantiles. */
export const isFiniteSql = (column: Column): string =>
  ['FLOAT', 'DATE', 'TIMESTAMP'].includes(column.type) ? `isfinite(${typed(column, 'v')})` : 'true';
