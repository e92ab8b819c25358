import type { Column } from '#contract';
import { storedType } from './column-types.js';
import type { Progress, Session } from './session.js';
import { identifier, literal, literals } from './sql.js';

export interface LocalPart {
  path: string;
  rowCount: number;
}

/** A dataset's Parquet parts on this machine's disk, in row order. */
export interface LocalTable {
  columns: Column[];
  parts: LocalPart[];
}

/** Rows of a table of one part. */
export interface LocalSlice {
  table: LocalTable;
  offset: number;
  limit: number;
}

const ROW_NUMBER = 'file_row_number';
// A row group is buffered whole for each thread, so its size bounds the memory of a write.
const CELLS_PER_ROW_GROUP = 3_500_000;
const MOST_ROWS_PER_GROUP = 122_880;
const FEWEST_ROWS_PER_GROUP = 2048;

export const pathsOf = (table: LocalTable): string[] => table.parts.map((part) => part.path);

export const rowCountOf = (table: LocalTable): number =>
  table.parts.reduce((sum, part) => sum + part.rowCount, 0);

export const columnList = (columns: readonly Column[]): string =>
  columns.map(({ name }) => identifier(name)).join(', ');

/** The table as a subquery, in row order. */
export function scan(table: LocalTable): string {
  return conform(table.columns, `SELECT * FROM ${readParts(table)}`);
}

/** A slice as a subquery. It reads only the row groups that it needs, however deep they lie. */
export function scanSlice({ table, offset, limit }: LocalSlice): string {
  const rowNumberIsHidden = table.columns.some(({ name }) => name.toLowerCase() === ROW_NUMBER);
  const range = rowNumberIsHidden
    ? `LIMIT ${limit} OFFSET ${offset}`
    : `WHERE ${ROW_NUMBER} >= ${offset} AND ${ROW_NUMBER} < ${offset + limit}`;
  return conform(table.columns, `SELECT * FROM ${readParts(table)} ${range}`);
}

function readParts(table: LocalTable): string {
  return `read_parquet(${literals(pathsOf(table))}, union_by_name = true, hive_partitioning = false)`;
}

/** A part may lack a column, or hold it in a narrower type. A union with no rows mends both. */
function conform(columns: readonly Column[], select: string): string {
  const typed = columns.map((column) => `CAST(NULL AS ${storedType(column)}) AS ${identifier(column.name)}`);
  return `(SELECT ${columnList(columns)} FROM ((${select}) UNION ALL BY NAME (SELECT ${typed.join(', ')} WHERE false)))`;
}

export async function writePart(
  session: Session,
  select: string,
  columnCount: number,
  onProgress?: Progress,
): Promise<LocalPart> {
  const path = session.newPath('parquet');
  const fitting = Math.floor(CELLS_PER_ROW_GROUP / columnCount);
  const groupRows = Math.max(FEWEST_ROWS_PER_GROUP, Math.min(MOST_ROWS_PER_GROUP, fitting));
  const [[rowCount]] = await session.rows<[bigint]>(
    `COPY (${select}) TO ${literal(path)} (FORMAT parquet, ROW_GROUP_SIZE ${groupRows})`,
    onProgress,
  );
  return { path, rowCount: Number(rowCount) };
}
