import { type Column, quote, quoteAll, type Warning } from '#contract';
import type { RowSet } from '../data/split.js';
import type { Frame } from '../frame.js';
import { warning } from '../warnings.js';
import { CategoricalStats } from './categorical-stats.js';
import { requestOf } from './feature.js';
import { NumericStats } from './numeric-stats.js';

export type ColumnStats = NumericStats | CategoricalStats;

/** Computes statistics of the given rows in one pass. `columns` must be the frames' first columns. */
export async function computeColumnStats(
  frames: AsyncIterable<Frame>,
  columns: readonly Column[],
  rowSet: RowSet,
): Promise<ColumnStats[]> {
  const columnStats = columns.map((column) =>
    requestOf(column).kind === 'numeric' ? new NumericStats(column) : new CategoricalStats(column),
  );
  let start = 0;
  for await (const frame of frames) {
    const rows = rowSet.within(start, frame.rowCount);
    columnStats.forEach((stats, index) => stats.add(frame.columns[index], rows));
    start += frame.rowCount;
  }
  return columnStats;
}

export function preprocessingWarnings(
  columnStats: readonly ColumnStats[],
  maxCategories: number,
  keepsRawNumbers = false,
): Warning[] {
  const warnings: Warning[] = [];
  const namesWhere = (test: (stats: ColumnStats) => boolean): string[] =>
    columnStats.filter(test).map(({ column }) => column.name);
  const missing = namesWhere((stats) => stats.missingCount > 0);
  if (missing.length > 0) {
    const numbers = keepsRawNumbers
      ? 'were kept: numbers stay missing, and the model allows for that; it fills'
      : 'were filled from the training rows: numbers with the mean,';
    const message =
      `Missing values in ${quoteAll(missing)} ${numbers} ` +
      'text with the most frequent value or, where many are missing, the category "(missing)".';
    warnings.push(warning('MISSING_VALUES', message));
  }
  const infinite = namesWhere((stats) => stats.kind === 'numeric' && stats.infiniteCount > 0);
  if (infinite.length > 0) {
    const message = `Values in ${quoteAll(infinite)} that are infinite or beyond ±1e100 were treated as missing.`;
    warnings.push(warning('INFINITE_VALUES', message));
  }
  for (const name of namesWhere((one) => one.kind === 'categorical' && one.distinctCount > maxCategories)) {
    const message =
      `${quote(name)} has more than ${maxCategories} categories, so the rarest share one, "(other)". ` +
      'Raise params.maxCategories to keep more.';
    warnings.push(warning('POOLED_CATEGORIES', message));
  }
  return warnings;
}
