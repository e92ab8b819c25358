import type { Column } from '#contract';
import type { Engine } from '../engine/engine.js';
import { double, identifier } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';

/** A column's values, with NaN as missing. */
export const presentSql = ({ name, type }: Column): string =>
  type === 'FLOAT' ? `nullif(${identifier(name)}, ${double(NaN)})` : identifier(name);

export const countWhere = (condition: string): string => `count(CASE WHEN ${condition} THEN 1 END)`;

/** Counts the rows that are missing a value in any of these columns, and in all of them. */
export async function countMissing(
  engine: Engine,
  table: LocalTable,
  columns: readonly Column[],
): Promise<{ incomplete: number; empty: number }> {
  const missingTests = columns.map((column) => `${presentSql(column)} IS NULL`).join(', ');
  const [[incomplete, empty]] = await engine.rows<[bigint, bigint]>(
    `SELECT ${countWhere(`greatest(${missingTests})`)}, ${countWhere(`least(${missingTests})`)} FROM ${scan(table)}`,
  );
  return { incomplete: Number(incomplete), empty: Number(empty) };
}
