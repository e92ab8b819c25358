import type { Arena } from '../kernels/arena.js';
import { loadKernels } from '../kernels/kernels.js';
import { MAX_TASKS, taskCountFor } from '../kernels/threads.js';
import { type BinnedTable, binsAt, strideFor } from './binned-table.js';
import { type NodeRows, SCALAR_CELL } from './node-rows.js';

/** Once the pool is this large, nodes get no histogram and are summed from their rows. */
export const HISTOGRAM_POOL_BYTES = 64 * 2 ** 20;
/**
 * Row-wise histograms are faster from this many rows on. They quantise values to 47 bits of the largest, and
 * weights to 34.
 */
export const MIN_ROWS_BY_ROW = 2048;
const [VALUE_BITS, WEIGHT_BITS] = [47, 34];
const MIN_ADDITIONS_PER_TASK = 10_000;

/** The scratch space of one `addByRow` task: a histogram, counters for each feature, and gathered rows. */
export const byRowWorkBytes = (stride: number): number =>
  256 + stride * (256 * 8 * SCALAR_CELL + 4160) + 2048 * (32 + stride);

/**
 * Builds and pools histograms. A histogram has a cell (see node-rows.ts) for each bin of every non-constant
 * feature.
 */
export class Histograms {
  /** Where each feature's cells start in a histogram. */
  readonly starts: Int32Array;
  /** The bins of the feature last passed to `add`, in the node's row order. */
  readonly gatheredBins: Uint8Array;
  private readonly gathered: number;
  /** The varying features, as the kernels take them. */
  private readonly columns: Int32Array;
  private readonly length: number;
  private readonly free: Float64Array[] = [];
  private unallocated: number;
  private readonly byRow: { work: number; workBytes: number; scales: number[] } | undefined;
  private readonly kernels = loadKernels().kernels;

  constructor(
    private readonly arena: Arena,
    private readonly table: BinnedTable,
    private readonly node: NodeRows,
    private readonly cellSize: number,
  ) {
    const { features, varying, byRow } = table;
    this.starts = new Int32Array(features.length);
    this.gathered = arena.reserve(16 * table.rowCount).from;
    this.gatheredBins = arena.bytes(table.rowCount);
    this.columns = arena.integers(2 * varying.length + 2);
    let length = 0;
    for (const [index, feature] of varying.entries()) {
      this.columns.set([features[feature].column.byteOffset, (this.starts[feature] = length)], 2 * index);
      length += (features[feature].missingBin + 1) * cellSize;
    }
    this.columns[2 * varying.length + 1] = length;
    this.length = length + (length % 2);
    this.unallocated = Math.floor(HISTOGRAM_POOL_BYTES / (8 * Math.max(1, this.length)));
    const workBytes = byRow ? byRowWorkBytes(byRow.stride) : 0;
    if (byRow && cellSize === SCALAR_CELL)
      this.byRow = { work: arena.bytes(MAX_TASKS * workBytes).byteOffset, workBytes, scales: [] };
  }

  /** Call before each tree, once its gradient pairs are written. */
  prepare(rowCount: number): void {
    if (!this.byRow) return;
    // Powers of two, so that integers and other values with few significant bits are summed exactly.
    const scaleOf = (largest: number, bits: number): number =>
      2 ** Math.min(1000, bits - Math.ceil(Math.log2(largest)));
    const [value, weight] = this.node.largestPair(rowCount);
    this.byRow.scales = [scaleOf(value, VALUE_BITS), scaleOf(weight, WEIGHT_BITS)];
  }

  gather(from: number, to: number): void {
    this.kernels.gatherPairs(this.node.pairs.byteOffset, this.node.rows.byteOffset, from, to, this.gathered);
  }

  /** Adds the rows last gathered to one feature's cells. */
  add(feature: number, from: number, to: number, cells: Float64Array): void {
    const { table, node, gathered, gatheredBins, cellSize } = this;
    const stride = strideFor(table, to - from);
    this.kernels.addToCells(
      binsAt(table, feature, stride),
      stride,
      node.rows.byteOffset,
      from,
      to,
      gathered,
      gatheredBins.byteOffset,
      cells.byteOffset,
      cellSize,
    );
  }

  /** Builds the histogram of a range of rows. Null if the pool is exhausted. */
  build(from: number, to: number): Float64Array | null {
    const histogram = this.free.pop() ?? (this.unallocated-- > 0 ? this.arena.doubles(this.length) : null);
    if (!histogram) return null;
    const { node, table, length } = this;
    const [cells, columns, rows, count] = [
      histogram.byteOffset,
      this.columns.byteOffset,
      node.rows.byteOffset,
      table.varying.length,
    ];
    if (table.byRow && this.byRow && to - from >= MIN_ROWS_BY_ROW) {
      const { work, workBytes, scales } = this.byRow;
      const tasks = Math.max(2, taskCountFor(to - from, 8 * MIN_ROWS_BY_ROW));
      const { bins, stride } = table.byRow;
      node.run(
        'addByRow',
        tasks,
        tasks,
        bins,
        stride,
        columns,
        count,
        rows,
        from,
        to,
        node.pairs.byteOffset,
        ...scales,
        work,
        workBytes,
        length,
      );
      node.run('sumHistograms', tasks, tasks, work, workBytes, length, cells);
    } else {
      const tasks = taskCountFor((to - from) * count, MIN_ADDITIONS_PER_TASK);
      this.kernels.clear(cells, 8 * length);
      this.gather(from, to);
      node.run(
        'addByFeature',
        tasks,
        tasks,
        columns,
        count,
        rows,
        from,
        to,
        this.gathered,
        cells,
        this.cellSize,
      );
    }
    return histogram;
  }

  subtract(cells: Float64Array, part: Float64Array): void {
    this.kernels.subtractCells(cells.byteOffset, part.byteOffset, this.length);
  }

  /** Computes a node's totals by summing the cells of its first feature. */
  sum(cells: Float64Array, total: Float64Array): void {
    const end = this.columns.at(3) ?? 0;
    total.fill(0);
    for (let cell = 0; cell < end; cell += total.length) {
      if (cells[cell] > 0) for (let at = 0; at < total.length; at++) total[at] += cells[cell + at];
    }
  }

  release(cells: Float64Array | null): void {
    if (cells) this.free.push(cells);
  }
}
