import { AssayError, type Column, quote } from '#contract';
import { toCell } from '../columns/cells.js';
import type { Session } from '../engine/session.js';
import { identifier } from '../sql/quoting.js';
import { columnList, type LocalPart, type LocalTable, POSITION, tableOfParts } from './local-table.js';
import { storedColumnsOf } from './merge.js';
import { scan } from './scan.js';
import { writePart } from './write-part.js';

const AT = identifier(POSITION);

/** A table, and new rows for it. The key columns have the types that hold both. */
export interface KeyMatch {
  table: LocalTable;
  incoming: LocalPart[];
  key: Column[];
}

/** Refuses new rows that a key does not tell apart. */
export async function checkKeys(session: Session, { incoming, key }: Omit<KeyMatch, 'table'>): Promise<void> {
  const isMissing = key.map(({ name }) => `${identifier(name)} IS NULL`).join(' OR ');
  const found = await session.rows(`
    SELECT count(*), ${columnList(key)} FROM ${scan(tableOfParts(key, incoming))}
    GROUP BY ALL HAVING count(*) > 1 OR ${isMissing} ORDER BY ${columnList(key)} LIMIT 1`);
  if (found.length === 0) return;
  const [[count, ...values]] = found;
  const missing = key.find((_column, at) => values[at] === null);
  const described = key
    .map(({ name }, at) => `${quote(name)} = ${JSON.stringify(toCell(values[at]))}`)
    .join(', ');
  throw new AssayError(
    'INVALID_VALUE',
    missing
      ? `key: a new row has no ${quote(missing.name)}. Every row needs its whole key.`
      : `key: ${String(count)} of the new rows have ${described.slice(0, 200)}. Send each key once, or add columns to the key.`,
  );
}

/** The indexes of the ranges that hold a row with one of the incoming keys. It reads only the key columns. */
export async function findRangesWithKeys(session: Session, match: KeyMatch): Promise<number[]> {
  const found = [];
  for (const at of match.table.ranges.keys())
    if ((await session.rows(`${matchesSql(match, at)} LIMIT 1`)).length > 0) found.push(at);
  return found;
}

/** For each range, a file of its rows that have none of the incoming keys. Values keep their stored types. */
export async function removeRowsWithKeys(session: Session, match: KeyMatch): Promise<LocalPart[]> {
  const parts = [];
  for (const [at, range] of match.table.ranges.entries()) {
    const columns = storedColumnsOf([range]);
    const rows = scan({ columns, ranges: [range] }, { asStored: true, positionAs: POSITION });
    const select = `SELECT ${columnList(columns)} FROM ${rows} WHERE ${AT} NOT IN (${matchesSql(match, at)}) ORDER BY ${AT}`;
    parts.push(await writePart(session, select, columns.length));
  }
  return parts;
}

function matchesSql({ table, incoming, key }: KeyMatch, at: number): string {
  const own = scan({ columns: key, ranges: [table.ranges[at]] }, { positionAs: POSITION });
  return `SELECT ${AT} FROM ${own} SEMI JOIN ${scan(tableOfParts(key, incoming))} USING (${columnList(key)})`;
}
