import { DOUBLE, DuckDBDataChunk } from '@duckdb/node-api';
import { type Cell, type Column, type ColumnType, quote, type Warning } from '#contract';
import { namesOf } from '#manifest';
import { storedType } from '../columns/column-types.js';
import { UniqueNames } from '../columns/unique-names.js';
import type { Session } from '../engine/session.js';
import { identifier, literals } from '../sql/quoting.js';
import { columnList, type LocalTable, tableOfParts } from '../storage/local-table.js';
import { writePart } from '../storage/write-part.js';
import { DUCKDB_CHUNK_ROWS, writeVector } from './vectors.js';
import { writePositionalJoin } from './write-positional-join.js';

export interface AddedColumn {
  name: string;
  type: ColumnType;
  /** If given, the computed values are indexes into this list. */
  labels?: readonly Cell[] | null;
}

// A subquery, since the table's own rowid would clash with a column of that name.
const STAGED = '(FROM added)';

/**
 * Writes columns that were computed outside SQL, under names that are not `taken`. `values` has one array for each
 * added column, a chunk at a time.
 */
export async function writeComputedColumns(
  session: Session,
  taken: readonly Column[],
  added: readonly AddedColumn[],
  values: AsyncIterable<readonly Float64Array[]>,
): Promise<{ table: LocalTable; warnings: Warning[] }> {
  const names = new UniqueNames(namesOf(taken));
  const columns = added.map(({ name, type }): Column => ({
    name: names.claim(name.replaceAll('\0', '')),
    type,
  }));
  await stage(session, columns, values);
  const computed = columns.map(
    (column, index) => `${decode(column, added[index])} AS ${identifier(column.name)}`,
  );
  const part = await writePart(session, `SELECT ${computed.join(', ')} FROM ${STAGED}`, columns.length);
  const warnings = columns.flatMap(({ name }, index) => {
    const message = `The name ${quote(added[index].name)} was taken, so the new column is ${quote(name)}.`;
    return name === added[index].name ? [] : [{ code: 'COLUMN_RENAMED', message }];
  });
  return { table: tableOfParts(columns, [part]), warnings };
}

/** The rows whose mask is 1. The masks come a chunk at a time, in the table's row order. */
export async function keepRows(
  session: Session,
  table: LocalTable,
  masks: Iterable<Float64Array>,
): Promise<LocalTable> {
  const name = new UniqueNames(namesOf(table.columns)).claim('kept');
  function* asColumns(): Generator<Float64Array[]> {
    for (const mask of masks) yield [mask];
  }
  await stage(session, [{ name, type: 'FLOAT' }], asColumns());
  const { columns } = table;
  const select = (from: string): string =>
    `SELECT ${columnList(columns)} FROM ${from} WHERE ${identifier(name)} = 1`;
  return tableOfParts(
    columns,
    await writePositionalJoin(session, table, 'added', { select, columnCount: columns.length }),
  );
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
