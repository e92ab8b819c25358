import { type Column, quote, type Warning } from '#contract';
import { isDecimal } from '../columns/column-types.js';
import { measureExtents } from '../common-type/index.js';
import type { Session } from '../engine/session.js';
import { foldCase, identifier } from '../sql/quoting.js';
import { MAX_DECIMAL_DIGITS } from '../sql/spec-values.js';
import { type LocalTable, pathsOf, scan } from './local-table.js';
import { columnsOfPart, roomForFraction } from './read-parts.js';

/** A warning for each DECIMAL column that is read rounded, because no one type holds all its parts. */
export async function warnOfRoundedParts(
  session: Session,
  tables: readonly LocalTable[],
): Promise<Warning[]> {
  const messages = new Set<string>();
  for (const table of tables.filter(({ parts }) => parts.length > 1))
    for (const column of table.columns.filter(isDecimal)) {
      const room = roomForFraction(column, pathsOf(table));
      if (await usesMoreDigits(session, table, column, room))
        messages.add(
          `Column ${quote(column.name)} has numbers that together need more than the ${MAX_DECIMAL_DIGITS} digits of a DECIMAL, ` +
            `so it is read rounded to a scale of ${room}. A CSV export has every digit: upload that with the column as STRING.`,
        );
    }
  return [...messages].map((message) => ({ code: 'PRECISION_LOST', message }));
}

/** A part's larger scale may hold only zeros. */
async function usesMoreDigits(
  session: Session,
  { parts }: LocalTable,
  column: Column,
  room: number,
): Promise<boolean> {
  for (const part of parts) {
    if ((columnsOfPart(part.path).get(foldCase(column.name))?.digits?.scale ?? 0) <= room) continue;
    const [{ usedScale }] = await measureExtents(session, scan({ columns: [column], parts: [part] }), [
      { sql: identifier(column.name), from: column, to: column },
    ]);
    if (usedScale > room) return true;
  }
  return false;
}
