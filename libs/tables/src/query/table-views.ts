import { AssayError, quote } from '#contract';
import { storedType } from '../columns/column-types.js';
import type { Session } from '../engine/session.js';
import { foldCase, identifier } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';

export interface AliasedTable {
  alias: string;
  table: LocalTable;
}

/** Makes each table readable under its alias while the work runs. */
export async function withViews<T>(
  session: Session,
  tables: readonly AliasedTable[],
  work: () => Promise<T>,
): Promise<T> {
  checkAliases(tables);
  for (const { alias, table } of tables)
    await session.run(
      `CREATE OR REPLACE TEMP VIEW ${identifier(alias)} AS SELECT * FROM ${relationOf(table)}`,
    );
  try {
    return await work();
  } finally {
    for (const { alias } of tables) await session.run(`DROP VIEW temp.main.${identifier(alias)}`);
  }
}

function relationOf(table: LocalTable): string {
  if (table.ranges.length > 0) return scan(table);
  const values = table.columns.map(
    (column) => `CAST(NULL AS ${storedType(column)}) AS ${identifier(column.name)}`,
  );
  return `(SELECT ${values.join(', ')} WHERE false)`;
}

export function checkAliases(tables: readonly AliasedTable[]): void {
  const seen = new Set<string>();
  for (const { alias } of tables) {
    if (/[\p{Cc}\p{Cs}]/u.test(alias))
      throw new AssayError(
        'INVALID_REQUEST',
        `The alias ${quote(alias)} may not contain control characters.`,
      );
    if (seen.has(foldCase(alias)))
      throw new AssayError(
        'INVALID_REQUEST',
        `Two tables have the alias ${quote(alias)}. Aliases must differ by more than case.`,
      );
    seen.add(foldCase(alias));
  }
}
