import type { DistanceMetric } from '#contract';

const MAX_LEAF_POINTS = 24;

/**
 * A balanced k-d tree over flat arrays. The children of node `n` are `2n + 1` and `2n + 2`. Points are
 * identified by their position in the tree. A reduced distance skips the square root: it is the sum of
 * squared, or of absolute, differences.
 */
export class KdTree {
  readonly count: number;
  /** The original index of the point at each position. */
  readonly order: Int32Array;
  /** The points, row-major, in tree order. */
  readonly points: Float64Array;
  readonly firstLeaf: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly isSquared: boolean;

  constructor(
    source: Float64Array,
    readonly width: number,
    metric: DistanceMetric,
  ) {
    this.count = source.length / width;
    this.isSquared = metric === 'EUCLIDEAN';
    this.order = new Int32Array(this.count).map((_zero, index) => index);
    this.firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(this.count / MAX_LEAF_POINTS))) - 1;
    const nodeCount = 2 * this.firstLeaf + 1;
    this.starts = new Int32Array(nodeCount);
    this.ends = new Int32Array(nodeCount);
    this.lows = new Float64Array(nodeCount * width);
    this.highs = new Float64Array(nodeCount * width);
    this.build(source, 0, 0, this.count);
    this.points = new Float64Array(source.length);
    this.order.forEach((index, position) => {
      for (let axis = 0; axis < width; axis++)
        this.points[position * width + axis] = source[index * width + axis];
    });
  }

  toReduced(distance: number): number {
    return this.isSquared ? distance * distance : distance;
  }

  toDistance(reduced: number): number {
    return this.isSquared ? Math.sqrt(reduced) : reduced;
  }

  reducedBetween(one: number, other: number): number {
    const { points, width, isSquared } = this;
    let reduced = 0;
    for (let axis = 0; axis < width; axis++) {
      const difference = points[one * width + axis] - points[other * width + axis];
      reduced += isSquared ? difference * difference : Math.abs(difference);
    }
    return reduced;
  }

  /** A lower bound on the reduced distance to any point in the node. */
  reducedToNode(position: number, node: number): number {
    const { points, width, isSquared, lows, highs } = this;
    let reduced = 0;
    for (let axis = 0; axis < width; axis++) {
      const value = points[position * width + axis];
      const under = lows[node * width + axis] - value;
      const difference = under > 0 ? under : value - highs[node * width + axis];
      if (difference > 0) reduced += isSquared ? difference * difference : difference;
    }
    return reduced;
  }

  /** How many of each node's points are marked with a 1. */
  countMarked(marks: Uint8Array): Int32Array {
    const counts = new Int32Array(this.starts.length);
    for (let node = counts.length - 1; node >= 0; node--) {
      if (node < this.firstLeaf) counts[node] = counts[2 * node + 1] + counts[2 * node + 2];
      else
        for (let position = this.starts[node]; position < this.ends[node]; position++)
          counts[node] += marks[position];
    }
    return counts;
  }

  private build(source: Float64Array, node: number, start: number, end: number): void {
    const { width, order } = this;
    [this.starts[node], this.ends[node]] = [start, end];
    let [widest, widestSpan] = [0, -1];
    for (let axis = 0; axis < width; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let position = start; position < end; position++) {
        const value = source[order[position] * width + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      [this.lows[node * width + axis], this.highs[node * width + axis]] = [low, high];
      if (high - low > widestSpan) [widest, widestSpan] = [axis, high - low];
    }
    if (node >= this.firstLeaf) return;
    const middle = (start + end) >>> 1;
    partitionAt(order.subarray(start, end), middle - start, (index) => source[index * width + widest]);
    this.build(source, 2 * node + 1, start, middle);
    this.build(source, 2 * node + 2, middle, end);
  }
}

/**
 * Quickselect with Hoare partitioning. It stops at equal keys from both ends, so duplicates cost no more than
 * other points.
 */
function partitionAt(items: Int32Array, rank: number, keyOf: (item: number) => number): void {
  let [low, high, scramble] = [0, items.length - 1, 1];
  while (low < high) {
    // Pivots are pseudo-random, since data is often sorted, or rises and then falls. The sequence is fixed
    // and takes no seed. It decides the order of the points, and so the sample that `suggestEps` takes: it
    // must not change.
    scramble = (scramble * 48_271) % 2_147_483_647;
    const pivot = keyOf(items[low + (scramble % (high - low + 1))]);
    let [left, right] = [low, high];
    while (left <= right) {
      while (keyOf(items[left]) < pivot) left++;
      while (keyOf(items[right]) > pivot) right--;
      if (left > right) break;
      const item = items[left];
      items[left++] = items[right];
      items[right--] = item;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}
