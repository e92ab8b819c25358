import { type LocalTable, scan } from '../local-table.js';
import type { Findings } from './profile-batch.js';

/** The names that the sources below give to their columns, so that no user's name can clash with ours. */
export const aliasesOf = (columns: readonly unknown[]): string[] => columns.map((_column, at) => `c${at}`);

export function aliased(table: LocalTable, findings: readonly Findings[]): string {
  const columns = findings.map(({ column }) => column);
  return `(SELECT * FROM ${scan({ ...table, columns })} t(${aliasesOf(columns).join(', ')}))`;
}

/** As `aliased`, with each row's number in `i`. */
export const numbered = (table: LocalTable, findings: readonly Findings[]): string =>
  `(SELECT row_number() OVER () AS i, * FROM ${aliased(table, findings)})`;

/** A 64-bit random number for row `i`, which depends on nothing but the seed. */
export const lotOf = (seed: number): string => `hash(xor(CAST(i AS UBIGINT), hash(CAST(${seed} AS BIGINT))))`;

/** As `numbered`, with each row kept by this chance. */
export function sampled(
  table: LocalTable,
  findings: readonly Findings[],
  chance: number,
  seed: number,
): string {
  if (chance >= 1) return numbered(table, findings);
  return `(SELECT * FROM ${numbered(table, findings)} WHERE ${lotOf(seed)} < CAST('${BigInt(Math.floor(chance * 2 ** 64))}' AS UBIGINT))`;
}
