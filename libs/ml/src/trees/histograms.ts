import type { BinnedTable } from './binned-table.js';
import { addClasses, addValues, addValuesOfFour } from './histogram-kernels.js';
import { gatherPairs, SCALAR_CELL } from './row-kernels.js';

/** Past this, nodes do without a kept histogram and are summed from their rows. */
export const HISTOGRAM_POOL_BYTES = 64 * 2 ** 20;

/** Sums the rows of one node at a time into cells, and lends out histograms: the cells of every varying feature. */
export class Histograms {
  /** Where each feature's cells start in a histogram. */
  readonly starts: Int32Array;
  readonly gathered: Float64Array;
  /** The columns and starts of the varying features alone. */
  private readonly columns: Uint8Array[];
  private readonly columnStarts: Int32Array;
  private readonly length: number;
  private readonly free: Float64Array[] = [];
  private unmade: number;

  constructor(
    table: BinnedTable,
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
    this.columns = table.varying.map((feature) => table.features[feature].column);
    this.columnStarts = Int32Array.from(table.varying, (feature) => this.starts[feature]);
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
    const { columns, columnStarts } = this;
    let at = 0;
    for (; this.cellSize === SCALAR_CELL && at + 4 <= columns.length; at += 4) {
      addValuesOfFour(columns, columnStarts, at, this.rows, from, to, this.gathered, cells);
    }
    for (; at < columns.length; at++) this.add(columns[at], from, to, cells, columnStarts[at]);
    return cells;
  }

  /** The cell of a whole node, from those of its first feature. */
  sum(cells: Float64Array, total: Float64Array): void {
    const end = this.columns.length > 1 ? this.columnStarts[1] : this.length;
    total.fill(0);
    for (let cell = 0; cell < end; cell += total.length) {
      if (cells[cell] > 0) for (let at = 0; at < total.length; at++) total[at] += cells[cell + at];
    }
  }

  release(cells: Float64Array | null): void {
    if (cells) this.free.push(cells);
  }
}
