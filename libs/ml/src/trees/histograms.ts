import type { BinnedTable } from './binned-table.js';
import { addClasses, addValues, gatherPairs, SCALAR_CELL } from './row-kernels.js';

/** Past this, nodes do without a kept histogram and are summed from their rows. */
export const HISTOGRAM_POOL_BYTES = 64 * 2 ** 20;

/** Sums the rows of one node at a time into cells, and lends out histograms: the cells of every varying feature. */
export class Histograms {
  /** Where each feature's cells start in a histogram. */
  readonly starts: Int32Array;
  readonly gathered: Float64Array;
  private readonly length: number;
  private readonly free: Float64Array[] = [];
  private unmade: number;

  constructor(
    private readonly table: BinnedTable,
    private readonly rows: Int32Array,
    private readonly pairs: Float64Array,
    private readonly cellSize: number,
  ) {
    this.starts = new Int32Array(table.features.length);
    this.gathered = new Float64Array(pairs.length);
    this.length = 0;
    for (const feature of table.varying) {
      this.starts[feature] = this.length;
      this.length += (table.features[feature].missingBin + 1) * cellSize;
    }
    this.unmade = Math.floor(HISTOGRAM_POOL_BYTES / (8 * Math.max(1, this.length)));
  }

  gather(from: number, to: number): void {
    gatherPairs(this.pairs, this.rows, from, to, this.gathered);
  }

  /** Adds the rows last gathered to one feature's cells. */
  add(column: Uint8Array, from: number, to: number, cells: Float64Array, start: number): void {
    if (this.cellSize === SCALAR_CELL) addValues(column, this.rows, from, to, this.gathered, cells, start);
    else addClasses(column, this.rows, from, to, this.gathered, cells, start, this.cellSize);
  }

  /** Null if the pool is spent. */
  build(from: number, to: number): Float64Array | null {
    const cells = this.free.pop()?.fill(0) ?? (this.unmade-- > 0 ? new Float64Array(this.length) : null);
    if (!cells) return null;
    this.gather(from, to);
    const { features, varying } = this.table;
    for (const feature of varying) this.add(features[feature].column, from, to, cells, this.starts[feature]);
    return cells;
  }

  release(cells: Float64Array | null): void {
    if (cells) this.free.push(cells);
  }
}
