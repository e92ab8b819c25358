import { DOUBLE, DuckDBDataChunk } from '@duckdb/node-api';
import { type Cell, type Column, type ColumnType, quote, type Warning } from '#contract';
import { storedType } from '../columns/column-types.js';
import { UniqueNames } from '../columns/unique-names.js';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { identifier, literals } from '../sql/quoting.js';
import { columnList, type LocalTable, scan } from '../storage/local-table.js';
import { writePart } from '../storage/write-part.js';
import { DUCKDB_CHUNK_ROWS, writeVector } from './vectors.js';

export interface AddedColumn {
  name: string;
  type: ColumnType;
  /** If given, the computed values are indexes into this list. */
  labels?: readonly Cell[] | null;
}

// A subquery, since the table's own rowid would clash with a column of that name.
const STAGED = '(FROM added)';

/**
 * Writes the table again with columns that were computed outside SQL. `values` has one array for
 * each added column, a chunk at a time, in the table's row order.
 */
export async function addColumns(
  session: Session,
  table: LocalTable,
  added: readonly AddedColumn[],
  values: AsyncIterable<readonly Float64Array[]>,
  onProgress?: Progress,
): Promise<{ table: LocalTable; warnings: Warning[] }> {
  const names = new UniqueNames(table.columns.map((column) => column.name));
  const columns = added.map(({ name, type }): Column => ({
    name: names.claim(name.replaceAll('\0', '')),
    type,
  }));
  await stage(session, columns, values);
  const computed = columns.map(
    (column, index) => `${decode(column, added[index])} AS ${identifier(column.name)}`,
  );
  const all = [...table.columns, ...columns];
  const select = `SELECT ${columnList(table.columns)}, ${computed.join(', ')} FROM ${scan(table)} POSITIONAL JOIN ${STAGED}`;
  const part = await writePart(session, select, all.length, onProgress);
  const warnings = columns.flatMap(({ name }, index) => {
    const message = `The name ${quote(added[index].name)} was taken, so the new column is ${quote(name)}.`;
    return name === added[index].name ? [] : [{ code: 'COLUMN_RENAMED', message }];
  });
  return { table: { columns: all, parts: [part] }, warnings };
}

/** The rows whose mask is 1. The masks come a chunk at a time, in the table's row order. */
export async function keepRows(
  session: Session,
  table: LocalTable,
  masks: Iterable<Float64Array>,
): Promise<LocalTable> {
  const name = new UniqueNames(table.columns.map((column) => column.name)).claim('kept');
  function* asColumns(): Generator<Float64Array[]> {
    for (const mask of masks) yield [mask];
  }
  await stage(session, [{ name, type: 'FLOAT' }], asColumns());
  const select = `SELECT ${columnList(table.columns)} FROM ${scan(table)} POSITIONAL JOIN ${STAGED} WHERE ${identifier(name)} = 1`;
  return { columns: table.columns, parts: [await writePart(session, select, table.columns.length)] };
}

async function stage(
  session: Session,
  columns: readonly Column[],
  values: AsyncIterable<readonly Float64Array[]> | Iterable<readonly Float64Array[]>,
): Promise<void> {
  await session.run(
    `CREATE OR REPLACE TABLE added (${columns.map(({ name }) => `${identifier(name)} DOUBLE`).join(', ')})`,
  );
  const appender = await session.connection.createAppender('added');
  const chunk = DuckDBDataChunk.create(columns.map(() => DOUBLE));
  for await (const arrays of values) {
    for (let start = 0; start < arrays[0].length; start += DUCKDB_CHUNK_ROWS) {
      chunk.reset();
      chunk.rowCount = Math.min(DUCKDB_CHUNK_ROWS, arrays[0].length - start);
      arrays.forEach((array, column) =>
        writeVector(chunk, column, array.subarray(start, start + DUCKDB_CHUNK_ROWS)),
      );
      appender.appendDataChunk(chunk);
    }
  }
  appender.closeSync();
}

function decode(column: Column, { labels }: AddedColumn): string {
  const value = identifier(column.name);
  if (!labels) return `CAST(${value} AS ${storedType(column)})`;
  return `CAST(${literals(labels.map(String))} AS ${storedType(column)}[])[CAST(${value} AS INTEGER) + 1]`;
}
