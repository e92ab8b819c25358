import type { Column } from '#contract';
import type { Session } from '../engine/session.js';
import { identifier } from '../sql/quoting.js';
import type { NumberedTable } from './numbered-table.js';

export interface OrderKey {
  column: Column;
  descending: boolean;
}

export interface Search {
  /** Checked SQL. */
  filter: string;
  after: number | undefined;
  count: number;
}

/** The positions of the next rows in stored order. Nothing before the cursor is read. */
export async function findStored(
  session: Session,
  table: NumberedTable,
  { filter, after, count }: Search,
): Promise<number[]> {
  const { part, row } = after === undefined ? { part: 0, row: -1 } : table.locationOf(after);
  const found: number[] = [];
  // Two queries, since DuckDB cannot skip row groups when the conditions are joined by OR.
  for (const range of [`${table.part} = ${part} AND ${table.row} > ${row}`, `${table.part} > ${part}`]) {
    if (found.length < count)
      found.push(
        ...(await positionsOf(session, table, `WHERE ${range} AND ${filter} LIMIT ${count - found.length}`)),
      );
  }
  return found;
}

/** The positions of the next rows in sorted order: one pass over the keys, wherever the cursor is. */
export async function findSorted(
  session: Session,
  table: NumberedTable,
  keys: readonly OrderKey[],
  { filter, after, count }: Search,
): Promise<number[]> {
  const order = keys.map((key) => `${valueOf(key)} ${key.descending ? 'DESC' : 'ASC'} NULLS LAST`);
  const follows = after === undefined ? 'true' : await followsCursor(session, table, keys, after);
  const clauses = `WHERE ${filter} AND ${follows} ORDER BY ${order.join(', ')}, ${table.part}, ${table.row} LIMIT ${count}`;
  return positionsOf(session, table, clauses);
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
  table: NumberedTable,
  keys: readonly OrderKey[],
  after: number,
): Promise<string> {
  const { part, row } = table.locationOf(after);
  // In a variable, the cursor's keys stay exact and become constants of the plan.
  await session.run(`SET VARIABLE page_cursor = (
    SELECT struct_pack(${keys.map((key, index) => `k${index} := ${valueOf(key)}`).join(', ')})
    FROM ${table.relation} WHERE ${table.part} = ${part} AND ${table.row} = ${row})`);
  const cases = keys.map((key, index) => {
    const [value, cursor] = [valueOf(key), `struct_extract(getvariable('page_cursor'), 'k${index}')`];
    return `WHEN ${value} IS DISTINCT FROM ${cursor} THEN ${value} IS NULL OR ${value} ${key.descending ? '<' : '>'} ${cursor}`;
  });
  const isLater = `${table.part} > ${part} OR (${table.part} = ${part} AND ${table.row} > ${row})`;
  return `CASE ${cases.join(' ')} ELSE ${isLater} END`;
}

async function positionsOf(session: Session, table: NumberedTable, clauses: string): Promise<number[]> {
  const locations = await session.rows<[bigint, bigint]>(
    `SELECT ${table.part}, ${table.row} FROM ${table.relation} ${clauses}`,
  );
  return locations.map(([part, row]) => table.positionOf({ part: Number(part), row: Number(row) }));
}
