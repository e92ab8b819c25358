import type { Column } from '#contract';
import { namesOf, UNREAD_MESSAGE, withStarts } from '#manifest';
import { typeWithoutRows } from '../columns/column-types.js';
import { identifier, literal } from '../sql/quoting.js';
import { openFiles } from './file-columns.js';
import { columnList, type LocalTable, POSITION } from './local-table.js';
import { readerOf, type ValueReader } from './read-type.js';
import { joinsRun, type RangeScan, runSql } from './scan-sql.js';

/** Which rows a scan gives, by their positions from 0. It reads only the row groups that hold them. */
export interface ScanOptions {
  from?: number;
  to?: number;
  /** In any order. The rows come in the table's. */
  only?: readonly number[];
  /** Adds each row's position as a last column of this name. */
  positionAs?: string;
  /** Leaves each value in its file's type, for ranges that agree on it. The first must hold every column. */
  asStored?: boolean;
}

/**
 * The table as a subquery, in row order. Every reader of stored rows goes through here. It may be a union, so
 * it cannot be the left side of a POSITIONAL JOIN.
 */
export function scan(table: LocalTable, options: ScanOptions = {}): string {
  if (table.view) return `(SELECT ${columnList(table.columns)} FROM ${table.view})`;
  const selects = selectsOf(table, options).map(({ sql }) => sql);
  // A bare NULL would get a type of its own, so without types a missing column is left to the union.
  return withAllColumns(table, union(selects, options.asStored ? 'UNION ALL BY NAME' : 'UNION ALL'), options);
}

/** A subquery that is no union, and the positions of its rows. */
export interface Run {
  sql: string;
  from: number;
  to: number;
}

/** As `scan`, in pieces. */
export const scanRuns = (table: LocalTable, rows: Pick<ScanOptions, 'from' | 'to'>): Run[] =>
  selectsOf(table, rows).map((run) => ({ ...run, sql: withAllColumns(table, `(${run.sql})`, rows) }));

function selectsOf(table: LocalTable, options: ScanOptions): Run[] {
  const unread = new Set(table.unread);
  const columns = table.columns.filter(({ name }) => !unread.has(name));
  const opened = table.ranges.map((range) => ({ ...range, open: openFiles(range.files, namesOf(columns)) }));
  const files = opened.flatMap(({ open }) => open);
  const readers = new Map(
    columns.map((column): [string, ValueReader] => [
      column.name,
      options.asStored ? (held) => held?.sql : readerOf(column, files),
    ]),
  );
  const runs: RangeScan[][] = [];
  for (const [{ rowCount, open, isSkipped }, start] of withStarts(opened)) {
    const rows = isSkipped ? undefined : rowsOf(start, rowCount, options);
    if (!rows) continue;
    const range = { start, rowCount, files: open, ...rows };
    const run = runs.at(-1);
    if (run && joinsRun(run, range)) run.push(range);
    else runs.push([range]);
  }
  const position = options.positionAs === undefined ? undefined : identifier(options.positionAs);
  return (runs.length > 0 ? runs : [[NO_ROWS]]).map((run) => {
    const [first, last] = [run[0], run[run.length - 1]];
    return { sql: runSql(run, readers, position), from: first.start + first.from, to: last.start + last.to };
  });
}

function withAllColumns(table: LocalTable, rows: string, { asStored, positionAs }: ScanOptions): string {
  const unread = new Set(table.unread);
  if (!asStored && !table.columns.some(({ name }) => unread.has(name))) return rows;
  const values = table.columns.map((column) =>
    unread.has(column.name) ? failing(column) : identifier(column.name),
  );
  if (positionAs !== undefined) values.push(identifier(positionAs));
  return `(SELECT ${values.join(', ')} FROM ${rows})`;
}

/** As `scan`, with each row's number, from 1, as a last column of this name. */
export function scanNumbered(table: LocalTable, name: string): string {
  return table.view
    ? `(SELECT ${columnList(table.columns)}, ${identifier(POSITION)} AS ${identifier(name)} FROM ${table.view})`
    : `(SELECT *, row_number() OVER () AS ${identifier(name)} FROM ${scan(table)})`;
}

const NO_ROWS: RangeScan = { start: 0, rowCount: 0, files: [], from: 0, to: 0 };

/** The wanted rows of a range, counted from its start. */
function rowsOf(
  start: number,
  rowCount: number,
  options: ScanOptions,
): Pick<RangeScan, 'from' | 'to' | 'only'> | undefined {
  const from = Math.max((options.from ?? 0) - start, 0);
  const to = Math.min((options.to ?? Infinity) - start, rowCount);
  const only = options.only?.map((row) => row - start).filter((row) => row >= from && row < to);
  return from < to && only?.length !== 0 ? { from, to, only } : undefined;
}

/** Balanced, since DuckDB limits the depth of a query. */
function union(selects: readonly string[], operator: string): string {
  if (selects.length === 1) return `(${selects[0]})`;
  const half = selects.length >> 1;
  return `(${union(selects.slice(0, half), operator)} ${operator} ${union(selects.slice(half), operator)})`;
}

/** DuckDB computes it only if the query uses the column, so a wrong guess of what to fetch cannot pass for NULL. */
const failing = (column: Column): string =>
  `CAST(error(${literal(UNREAD_MESSAGE)}) AS ${typeWithoutRows(column)}) AS ${identifier(column.name)}`;
