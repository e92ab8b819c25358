import type { Column } from '#contract';
import { typeWithoutRows } from '../columns/column-types.js';
import { identifier } from '../sql/quoting.js';
import { readParts } from './read-parts.js';

export interface LocalPart {
  path: string;
  rowCount: number;
  /** Only for a table of one part: the part is `rowCount` rows of the file, starting at this row. */
  offset?: number;
}

/** A dataset's Parquet parts on this machine's disk, in row order. */
export interface LocalTable {
  columns: Column[];
  parts: LocalPart[];
  /** Only for a table on a Spark cluster: the view of its rows, which are unordered, with their `POSITION`. */
  view?: string;
}

/** Rows of a table of one part. */
export interface LocalSlice {
  table: LocalTable;
  offset: number;
  limit: number;
}

/**
 * The hidden column of row numbers, from 1. No user's column can have this name, since it contains a control character.
 */
export const POSITION = '\x01position';

const ROW_NUMBER = 'file_row_number';

export const pathsOf = (table: LocalTable): string[] => table.parts.map((part) => part.path);

export const rowCountOf = (table: LocalTable): number =>
  table.parts.reduce((sum, part) => sum + part.rowCount, 0);

export const columnList = (columns: readonly Column[]): string =>
  columns.map(({ name }) => identifier(name)).join(', ');

/** The table as a subquery, in row order. */
export function scan(table: LocalTable): string {
  if (table.view) return `(SELECT ${columnList(table.columns)} FROM ${table.view})`;
  if (table.parts.length === 0) return withoutRows(table.columns);
  const [{ offset, rowCount }] = table.parts;
  if (offset !== undefined) return scanSlice({ table, offset: 0, limit: rowCount });
  return conform(table);
}

/** As `scan`, with each row's position as a last column of this name. */
export function scanNumbered(table: LocalTable, name: string): string {
  return table.view
    ? `(SELECT ${columnList(table.columns)}, ${identifier(POSITION)} AS ${identifier(name)} FROM ${table.view})`
    : `(SELECT *, row_number() OVER () AS ${identifier(name)} FROM ${scan(table)})`;
}

/** A slice as a subquery. It reads only the row groups that it needs, whatever the offset. */
export function scanSlice({ table, limit, ...slice }: LocalSlice): string {
  const offset = slice.offset + (table.parts.at(0)?.offset ?? 0);
  const rowNumberIsHidden = table.columns.some(({ name }) => name.toLowerCase() === ROW_NUMBER);
  const range = rowNumberIsHidden
    ? `LIMIT ${limit} OFFSET ${offset}`
    : `WHERE ${ROW_NUMBER} >= ${offset} AND ${ROW_NUMBER} < ${offset + limit}`;
  return conform(table, range);
}

function withoutRows(columns: readonly Column[]): string {
  return `(SELECT ${columns.map((column) => `CAST(NULL AS ${typeWithoutRows(column)}) AS ${identifier(column.name)}`).join(', ')} WHERE false)`;
}

/**
 * Conforms parts to the table's schema. A part may lack a column, which a union with no rows adds, or have it in an
 * older type.
 */
function conform(table: LocalTable, range: string = ''): string {
  const { source, valueSql } = readParts(table.columns, pathsOf(table));
  const absent = table.columns.map(({ name }) => `NULL AS ${identifier(name)}`);
  const typed = table.columns.map(
    (column) => `${valueSql(column, identifier(column.name))} AS ${identifier(column.name)}`,
  );
  return `(SELECT ${typed.join(', ')} FROM ((SELECT * FROM ${source} ${range}) UNION ALL BY NAME (SELECT ${absent.join(', ')} WHERE false)))`;
}
