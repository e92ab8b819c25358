import type { DuckDBDataChunk } from '@duckdb/node-api';
import { type Column, findColumn } from '#contract';
import { type LocalTable, scan } from './local-table.js';
import type { Session } from './session.js';
import { identifier } from './sql.js';

export interface ColumnRequest {
  name: string;
  kind: 'numeric' | 'categorical';
}

type ColumnValues =
  { kind: 'numeric'; values: Float64Array } | { kind: 'categorical'; codes: Int32Array; levels: string[] };

export interface ColumnChunk {
  rowCount: number;
  columns: ColumnValues[];
}

const MOST_CHUNK_ROWS = 65_536;
const MOST_CHUNK_CELLS = 4_000_000;
const DUCKDB_CHUNK_ROWS = 2048;

/** A table's columns as typed arrays, a bounded chunk at a time. Missing is NaN, or code -1. */
export async function* readColumnChunks(
  session: Session,
  table: LocalTable,
  request: readonly ColumnRequest[],
): AsyncGenerator<ColumnChunk> {
  const values = request.map(({ name, kind }) =>
    kind === 'numeric'
      ? asNumber(findColumn(table.columns, name, 'features'))
      : `CAST(${identifier(name)} AS VARCHAR)`,
  );
  const fullAt = Math.min(MOST_CHUNK_ROWS, MOST_CHUNK_CELLS / request.length) - DUCKDB_CHUNK_ROWS;
  const connection = await session.connect();
  try {
    let pending: DuckDBDataChunk[] = [];
    let rowCount = 0;
    for await (const chunk of await connection.stream(
      `SELECT ${values.join(', ') || 1} FROM ${scan(table)}`,
    )) {
      pending.push(chunk);
      rowCount += chunk.rowCount;
      if (rowCount <= fullAt) continue;
      yield gather(pending, rowCount, request);
      [pending, rowCount] = [[], 0];
    }
    if (rowCount > 0) yield gather(pending, rowCount, request);
  } finally {
    connection.closeSync();
  }
}

function asNumber({ name, type }: Column): string {
  const column = identifier(name);
  if (type === 'DATE' || type === 'TIMESTAMP') return `epoch(${column}) / 86400`;
  return type === 'TIME' ? `epoch(${column})` : `CAST(${column} AS DOUBLE)`;
}

function gather(
  chunks: readonly DuckDBDataChunk[],
  rowCount: number,
  request: readonly ColumnRequest[],
): ColumnChunk {
  const columns = request.map(({ kind }, index) =>
    kind === 'numeric' ? gatherNumbers(chunks, rowCount, index) : gatherCodes(chunks, rowCount, index),
  );
  return { rowCount, columns };
}

function gatherNumbers(chunks: readonly DuckDBDataChunk[], rowCount: number, column: number): ColumnValues {
  const values = new Float64Array(rowCount);
  let at = 0;
  for (const chunk of chunks) {
    const vector = chunk.getColumnVector(column);
    for (let row = 0, rows = vector.itemCount; row < rows; row++)
      values[at++] = (vector.getItem(row) as number | null) ?? NaN;
  }
  return { kind: 'numeric', values };
}

function gatherCodes(chunks: readonly DuckDBDataChunk[], rowCount: number, column: number): ColumnValues {
  const codes = new Int32Array(rowCount);
  const codeOf = new Map<string, number>();
  let at = 0;
  for (const chunk of chunks) {
    const vector = chunk.getColumnVector(column);
    for (let row = 0, rows = vector.itemCount; row < rows; row++) {
      const level = vector.getItem(row) as string | null;
      let code = level === null ? -1 : codeOf.get(level);
      if (code === undefined) codeOf.set(level as string, (code = codeOf.size));
      codes[at++] = code;
    }
  }
  return { kind: 'categorical', codes, levels: [...codeOf.keys()] };
}
