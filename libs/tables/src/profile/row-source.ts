import { isSampledSql } from '../sql/row-hash.js';
import { type LocalTable, POSITION } from '../storage/local-table.js';
import { scan, scanNumbered } from '../storage/scan.js';
import type { ProfiledColumn } from './profile-batch.js';

/** Generated aliases for the columns, so that no user's name can clash with a name in the profile's SQL. */
export const aliasesOf = (columns: readonly unknown[]): string[] => columns.map((_column, at) => `c${at}`);

export function aliased(table: LocalTable, columnStats: readonly ProfiledColumn[]): string {
  const columns = columnStats.map(({ column }) => column);
  return `(SELECT * FROM ${scan({ ...table, columns })} t(${aliasesOf(columns).join(', ')}))`;
}

/** As `aliased`, with each row's number in `i`. */
export function numbered(table: LocalTable, columnStats: readonly ProfiledColumn[]): string {
  const columns = columnStats.map(({ column }) => column);
  return `(SELECT * FROM ${scanNumbered({ ...table, columns }, POSITION)} t(${aliasesOf(columns).join(', ')}, i))`;
}

/** As `numbered`, with each row kept with this probability. */
export function sampled(
  table: LocalTable,
  columnStats: readonly ProfiledColumn[],
  probability: number,
  seed: number,
): string {
  if (probability >= 1) return numbered(table, columnStats);
  return `(SELECT * FROM ${numbered(table, columnStats)} WHERE ${isSampledSql('i', seed, probability)})`;
}
