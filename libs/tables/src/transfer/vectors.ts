import type { DuckDBDataChunk } from '@duckdb/node-api';
import bindings from '@duckdb/node-bindings';

// @duckdb/node-api copies one value at a time. These functions copy a chunk's column as one block. The column must have
// no NULL.

export const DUCKDB_CHUNK_ROWS = 2048;

type Block = Float64Array | Int32Array | Uint8Array;

/** Fills `into`, which is as long as the column. */
export function readVector({ chunk }: DuckDBDataChunk, column: number, into: Block): void {
  const bytes = bindings.vector_get_data(bindings.data_chunk_get_vector(chunk, column), into.byteLength);
  new Uint8Array(into.buffer, into.byteOffset, into.byteLength).set(bytes);
}

export function writeVector(
  { chunk }: DuckDBDataChunk,
  column: number,
  { buffer, byteOffset, byteLength }: Block,
): void {
  bindings.copy_data_to_vector(
    bindings.data_chunk_get_vector(chunk, column),
    0,
    buffer as ArrayBuffer,
    byteOffset,
    byteLength,
  );
}
