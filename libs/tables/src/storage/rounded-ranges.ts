import { type Column, quote, type Warning } from '#contract';
import { filesOf } from '#manifest';
import { isDecimal } from '../columns/column-types.js';
import { measureExtents } from '../common-type/index.js';
import type { Session } from '../engine/session.js';
import { identifier } from '../sql/quoting.js';
import { MAX_DECIMAL_DIGITS } from '../sql/spec-values.js';
import { openFiles } from './file-columns.js';
import type { LocalTable } from './local-table.js';
import { roomForFraction } from './read-type.js';
import { scan } from './scan.js';

/** A warning for each DECIMAL column that is read rounded, because no one type holds all its ranges. */
export async function warnOfRoundedRanges(
  session: Session,
  tables: readonly LocalTable[],
): Promise<Warning[]> {
  const messages = new Set<string>();
  for (const table of tables.filter(({ ranges }) => ranges.length > 1))
    for (const column of table.columns.filter(isDecimal)) {
      if (table.unread?.includes(column.name)) continue;
      const room = roomForFraction(column, openFiles(filesOf(table), [column.name]));
      if (await usesMoreDigits(session, table, column, room))
        messages.add(
          `Column ${quote(column.name)} has numbers that together need more than the ${MAX_DECIMAL_DIGITS} digits of a DECIMAL, ` +
            `so it is read rounded to a scale of ${room}. A CSV export has every digit: upload that with the column as STRING.`,
        );
    }
  return [...messages].map((message) => ({ code: 'PRECISION_LOST', message }));
}

/** A range's larger scale may hold only zeros. */
async function usesMoreDigits(
  session: Session,
  { ranges }: LocalTable,
  column: Column,
  room: number,
): Promise<boolean> {
  for (const range of ranges) {
    const field = openFiles(range.files, [column.name]).at(0)?.fields.get(column.name);
    if ((field?.digits?.scale ?? 0) <= room) continue;
    const [{ usedScale }] = await measureExtents(session, scan({ columns: [column], ranges: [range] }), [
      { sql: identifier(column.name), from: column, to: column },
    ]);
    if (usedScale > room) return true;
  }
  return false;
}
