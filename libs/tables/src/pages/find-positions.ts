import type { Column } from '#contract';
import { rowCountOf } from '#manifest';
import type { Session } from '../engine/session.js';
import { identifier } from '../sql/quoting.js';
import { type LocalTable, POSITION } from '../storage/local-table.js';
import { scan, type ScanOptions } from '../storage/scan.js';

export interface OrderKey {
  column: Column;
  descending: boolean;
}

export interface Search {
  /** Checked SQL. */
  filter: string | undefined;
  after: number | undefined;
  count: number;
}

const AT = identifier(POSITION);

const numbered = (table: LocalTable, rows?: ScanOptions): string =>
  scan(table, { ...rows, positionAs: POSITION });

/** The positions of the next rows in stored order. Nothing before the cursor is read. */
export async function findStored(
  session: Session,
  table: LocalTable,
  { filter, after = -1, count }: Search,
): Promise<number[]> {
  const from = after + 1;
  if (filter === undefined)
    return Array.from({ length: Math.min(count, rowCountOf(table) - from) }, (_unused, at) => from + at);
  return positionsOf(session, `${numbered(table, { from })} WHERE ${filter} LIMIT ${count}`);
}

/** The positions of the next rows in sorted order: one pass over the keys, wherever the cursor is. */
export async function findSorted(
  session: Session,
  table: LocalTable,
  keys: readonly OrderKey[],
  { filter = 'true', after, count }: Search,
): Promise<number[]> {
  const order = keys.map((key) => `${valueOf(key)} ${key.descending ? 'DESC' : 'ASC'} NULLS LAST`);
  const follows = after === undefined ? 'true' : await followsCursor(session, table, keys, after);
  const clauses = `WHERE ${filter} AND ${follows} ORDER BY ${order.join(', ')}, ${AT} LIMIT ${count}`;
  return positionsOf(session, `${numbered(table)} ${clauses}`);
}

/** SQL for the rows at some positions, in the order given. */
export function rowsAt(table: LocalTable, values: string, positions: readonly number[]): string {
  const [first] = positions;
  if (positions.every((position, at) => position === first + at))
    return `SELECT ${values} FROM ${scan(table, { from: first, to: first + positions.length })}`;
  const rank = `list_position([${positions.join(', ')}], ${AT})`;
  return `SELECT ${values} FROM ${numbered(table, { only: positions })} ORDER BY ${rank}`;
}

/** A list is compared by its sort key, so that comparing and sorting agree on missing elements. */
function valueOf({ column }: OrderKey): string {
  const name = identifier(column.name);
  return column.type === 'LIST'
    ? `if(${name} IS NULL, NULL, create_sort_key(${name}, 'ASC NULLS LAST'))`
    : name;
}

async function followsCursor(
  session: Session,
  table: LocalTable,
  keys: readonly OrderKey[],
  after: number,
): Promise<string> {
  // In a variable, the cursor's keys stay exact and become constants of the plan.
  await session.run(`SET VARIABLE page_cursor = (
    SELECT struct_pack(${keys.map((key, index) => `k${index} := ${valueOf(key)}`).join(', ')})
    FROM ${scan(table, { from: after, to: after + 1 })})`);
  const cases = keys.map((key, index) => {
    const [value, cursor] = [valueOf(key), `struct_extract(getvariable('page_cursor'), 'k${index}')`];
    return `WHEN ${value} IS DISTINCT FROM ${cursor} THEN ${value} IS NULL OR ${value} ${key.descending ? '<' : '>'} ${cursor}`;
  });
  return `CASE ${cases.join(' ')} ELSE ${AT} > ${after} END`;
}

async function positionsOf(session: Session, from: string): Promise<number[]> {
  return (await session.rows<[bigint]>(`SELECT ${AT} FROM ${from}`)).map(([position]) => Number(position));
}
