import type { DuckDBDataChunk } from '@duckdb/node-api';
import { type Column, findColumn } from '#contract';
import type { Session } from '../engine/session.js';
import { identifier } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { scan } from '../storage/scan.js';
import { DictionaryEncoder } from './dictionary-encoder.js';
import { DUCKDB_CHUNK_ROWS, readVector } from './vectors.js';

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

const MAX_CHUNK_ROWS = 65_536;
const MAX_CHUNK_CELLS = 4_000_000;
// DuckDB decodes this much on other threads while the caller works on a chunk.
const READ_AHEAD_MB = 16;

/** A table's columns as typed arrays, a bounded chunk at a time. Missing is NaN, or code -1. */
export async function* readColumnChunks(
  session: Session,
  table: LocalTable,
  request: readonly ColumnRequest[],
): AsyncGenerator<ColumnChunk> {
  const values = request.map(({ name, kind }) =>
    kind === 'numeric'
      ? `coalesce(${asNumber(findColumn(table.columns, name, 'features'))}, 'NaN')`
      : `CAST(${identifier(name)} AS VARCHAR), hash(CAST(${identifier(name)} AS VARCHAR))`,
  );
  const flushAboveRows = Math.min(MAX_CHUNK_ROWS, MAX_CHUNK_CELLS / request.length) - DUCKDB_CHUNK_ROWS;
  const connection = await session.connect();
  try {
    await connection.run(`SET streaming_buffer_size = '${READ_AHEAD_MB}MB'`);
    let pending: DuckDBDataChunk[] = [];
    let rowCount = 0;
    for await (const chunk of await connection.stream(
      `SELECT ${values.join(', ') || 1} FROM ${scan(table)}`,
    )) {
      pending.push(chunk);
      rowCount += chunk.rowCount;
      if (rowCount <= flushAboveRows) continue;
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
  const sizes = chunks.map((chunk) => chunk.rowCount);
  let next = 0;
  const columns = request.map(({ kind }): ColumnValues => {
    const column = next;
    next += kind === 'numeric' ? 1 : 2;
    const encoder = kind === 'numeric' ? undefined : new DictionaryEncoder();
    const [values, codes] = [
      new Float64Array(encoder ? 0 : rowCount),
      new Int32Array(encoder ? rowCount : 0),
    ];
    let at = 0;
    for (const [index, chunk] of chunks.entries()) {
      const end = at + sizes[index];
      if (encoder) encoder.encode(chunk, column, codes.subarray(at, end));
      else readVector(chunk, column, values.subarray(at, end));
      at = end;
    }
    return encoder ? { kind: 'categorical', codes, levels: encoder.levels } : { kind: 'numeric', values };
  });
  return { rowCount, columns };
}
