import type { DuckDBDataChunk } from '@duckdb/node-api';
import { DUCKDB_CHUNK_ROWS, readVector } from './vectors.js';

const INITIAL_SLOTS = 256;
const EMPTY = -2;
const MISSING = -1;

/**
 * Gives each distinct text of a column an integer code, in order of first appearance. Creating a JavaScript string for
 * every value would dominate the read time, so values are compared by a 64-bit hash, and only the first of each is
 * decoded.
 */
export class DictionaryEncoder {
  readonly levels: string[] = [];
  /** An open-addressing hash table. Each slot has the two halves of a hash, and its code. */
  private slots = new Int32Array(3 * INITIAL_SLOTS).fill(EMPTY);
  private filled = 0;
  private readonly hashes = new Int32Array(2 * DUCKDB_CHUNK_ROWS);

  /** The chunk has the texts in `column`, and their hashes in the next. */
  encode(chunk: DuckDBDataChunk, column: number, codes: Int32Array): void {
    const { hashes } = this;
    readVector(chunk, column + 1, hashes.subarray(0, 2 * codes.length));
    for (let row = 0; row < codes.length; row++) {
      const slot = this.slotOf(hashes[2 * row], hashes[2 * row + 1]);
      codes[row] = this.slots[slot + 2];
      if (codes[row] !== EMPTY) continue;
      const level = chunk.getColumnVector(column).getItem(row) as string | null;
      codes[row] = level === null ? MISSING : this.levels.push(level) - 1;
      this.fill(slot, hashes[2 * row], hashes[2 * row + 1], codes[row]);
      if (++this.filled * 4 > this.slots.length / 3) this.grow();
    }
  }

  private slotOf(low: number, high: number): number {
    const { slots } = this;
    let slot = 3 * (low & (slots.length / 3 - 1));
    while (slots[slot + 2] !== EMPTY && (slots[slot] !== low || slots[slot + 1] !== high))
      slot = (slot + 3) % slots.length;
    return slot;
  }

  private fill(slot: number, low: number, high: number, code: number): void {
    this.slots[slot] = low;
    this.slots[slot + 1] = high;
    this.slots[slot + 2] = code;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(4 * old.length).fill(EMPTY);
    for (let at = 0; at < old.length; at += 3)
      if (old[at + 2] !== EMPTY)
        this.fill(this.slotOf(old[at], old[at + 1]), old[at], old[at + 1], old[at + 2]);
  }
}
