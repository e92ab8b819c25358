import type { Arena } from '../kernels/arena.js';
import { loadKernels } from '../kernels/kernels.js';
import { MAX_TASKS, type RunTasks, taskCountFor } from '../kernels/threads.js';

// A row's gradient pair is two doubles. With one output they are the weighted target and the weight (in
// boosting, the negative gradient and the hessian); with several, the class and the weight. A cell holds the
// totals of one histogram bin or one node: the row count, the weight, then one sum per output.

export const [COUNT, WEIGHT, SUMS] = [0, 1, 2];
export const SCALAR_CELL = 3;

const MIN_ROWS_PER_TASK = 4096;

/** The row indexes of a growing tree, partitioned so that each node owns a range: `rows[from]` to `rows[to - 1]`. */
export class NodeRows {
  readonly rows: Int32Array;
  /** The gradient pairs, indexed by row. */
  readonly pairs: Float64Array;
  /** A 1 for each bin that `partition` sends left. */
  readonly goesLeft: Uint8Array;
  private readonly spare: number;
  private readonly leftCounts: Int32Array;
  private readonly partials: Float64Array;
  private readonly kernels = loadKernels().kernels;

  constructor(
    arena: Arena,
    rowCount: number,
    readonly run: RunTasks,
  ) {
    this.rows = arena.integers(rowCount);
    this.pairs = arena.doubles(2 * rowCount);
    this.goesLeft = arena.bytes(256);
    this.spare = arena.reserve(4 * rowCount).from;
    this.leftCounts = arena.integers(MAX_TASKS);
    this.partials = arena.doubles(2 * MAX_TASKS);
  }

  sum(from: number, to: number, cell: Float64Array): void {
    const { rows, pairs, partials } = this;
    for (let at = 0; at < cell.length; at++) cell[at] = 0;
    cell[COUNT] = to - from;
    if (cell.length > SCALAR_CELL) {
      for (let at = from; at < to; at++) {
        cell[SUMS + (pairs[2 * rows[at]] | 0)] += pairs[2 * rows[at] + 1];
        cell[WEIGHT] += pairs[2 * rows[at] + 1];
      }
      return;
    }
    const tasks = taskCountFor(to - from, MIN_ROWS_PER_TASK);
    // Most nodes of a deep tree are tiny, and a direct call costs far less.
    if (tasks === 1)
      this.kernels.sumPairs(0, 1, pairs.byteOffset, rows.byteOffset, from, to, partials.byteOffset);
    else this.run('sumPairs', tasks, tasks, pairs.byteOffset, rows.byteOffset, from, to, partials.byteOffset);
    for (let task = 0; task < tasks; task++) {
      cell[SUMS] += partials[2 * task];
      cell[WEIGHT] += partials[2 * task + 1];
    }
  }

  /** The largest magnitudes of a value and of a weight among the first rows. */
  largestPair(rowCount: number): [value: number, weight: number] {
    const { rows, pairs, partials } = this;
    const tasks = taskCountFor(rowCount, MIN_ROWS_PER_TASK);
    this.run(
      'largestPair',
      tasks,
      tasks,
      pairs.byteOffset,
      rows.byteOffset,
      0,
      rowCount,
      partials.byteOffset,
    );
    const largest = (component: number): number =>
      Math.max(...partials.subarray(0, 2 * tasks).filter((_value, at) => at % 2 === component));
    return [largest(0), largest(1)];
  }

  /** Moves the rows that go left to the front, in order, and returns where the others start. */
  partition(bins: number, stride: number, from: number, to: number): number {
    if (from === to) return from;
    const { kernels, spare, leftCounts } = this;
    const rows = this.rows.byteOffset;
    const goesLeft = this.goesLeft.byteOffset;
    const counts = leftCounts.byteOffset;
    const tasks = taskCountFor(to - from, MIN_ROWS_PER_TASK);
    if (tasks === 1) kernels.divideRows(0, 1, bins, stride, goesLeft, rows, from, to, spare, counts);
    else this.run('divideRows', tasks, tasks, bins, stride, goesLeft, rows, from, to, spare, counts);
    let middle = from;
    for (let task = 0; task < tasks; task++) middle += leftCounts[task];
    if (tasks === 1) kernels.joinRows(0, 1, rows, from, middle, to, spare, counts);
    else this.run('joinRows', tasks, tasks, rows, from, middle, to, spare, counts);
    return middle;
  }

  addTo(scores: Float64Array, from: number, to: number, value: number): void {
    const tasks = taskCountFor(to - from, MIN_ROWS_PER_TASK);
    this.run('addToRows', tasks, tasks, scores.byteOffset, this.rows.byteOffset, from, to, value);
  }

  isUniform(values: Float64Array, from: number, to: number): boolean {
    const { rows } = this;
    const first = values[rows[from]];
    for (let at = from + 1; at < to; at++) if (values[rows[at]] !== first) return false;
    return true;
  }
}
