import { isDrawnSql } from '../sql/row-hash.js';
import { type LocalTable, POSITION, scan, scanNumbered } from '../storage/local-table.js';
import type { Findings } from './profile-batch.js';

/** The names that the sources below give to their columns, so that no user's name can clash with ours. */
export const aliasesOf = (columns: readonly unknown[]): string[] => columns.map((_column, at) => `c${at}`);

export function aliased(table: LocalTable, findings: readonly Findings[]): string {
  const columns = findings.map(({ column }) => column);
  return `(SELECT * FROM ${scan({ ...table, columns })} t(${aliasesOf(columns).join(', ')}))`;
}

/** As `aliased`, with each row's number in `i`. */
export function numbered(table: LocalTable, findings: readonly Findings[]): string {
  const columns = findings.map(({ column }) => column);
  return `(SELECT * FROM ${scanNumbered({ ...table, columns }, POSITION)} t(${aliasesOf(columns).join(', ')}, i))`;
}

/** As `numbered`, with each row kept by this chance. */
export function sampled(
  table: LocalTable,
  findings: readonly Findings[],
  chance: number,
  seed: number,
): string {
  if (chance >= 1) return numbered(table, findings);
  return `(SELECT * FROM ${numbered(table, findings)} WHERE ${isDrawnSql('i', seed, chance)})`;
}
