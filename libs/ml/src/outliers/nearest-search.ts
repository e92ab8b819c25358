import type { KdTree } from './kd-tree.js';

/** Finds the reduced distance (see `KdTree`) from a point to the k-th nearest marked point, itself included. */
export class NearestSearch {
  /** With a `k` of 1, the point that the last search found. */
  nearest = -1;
  /** A max-heap of the k smallest reduced distances so far. */
  private readonly heap: Float64Array;
  private readonly counts: Int32Array;

  constructor(
    private readonly tree: KdTree,
    k: number,
    private readonly marks: Uint8Array = new Uint8Array(tree.count).fill(1),
  ) {
    this.heap = new Float64Array(k);
    this.counts = tree.countMarked(marks);
  }

  /** Infinity if fewer than `k` points lie within `limit`. */
  reducedToKthNearest(position: number, limit: number = Infinity): number {
    this.heap.fill(Infinity);
    this.visit(position, 0, 0, limit);
    return this.heap[0];
  }

  private visit(position: number, node: number, nodeBound: number, limit: number): void {
    const { tree, heap, marks } = this;
    if (nodeBound > limit || nodeBound >= heap[0] || this.counts[node] === 0) return;
    if (node >= tree.firstLeaf) {
      for (let other = tree.starts[node], end = tree.ends[node]; other < end; other++) {
        if (!marks[other]) continue;
        const reduced = tree.reducedBetween(position, other);
        if (reduced > limit || reduced >= heap[0]) continue;
        this.replaceWorst(reduced);
        this.nearest = other;
      }
      return;
    }
    const left = 2 * node + 1;
    const leftBound = tree.reducedToNode(position, left);
    const rightBound = tree.reducedToNode(position, left + 1);
    if (leftBound <= rightBound) this.visit(position, left, leftBound, limit);
    this.visit(position, left + 1, rightBound, limit);
    if (leftBound > rightBound) this.visit(position, left, leftBound, limit);
  }

  private replaceWorst(reduced: number): void {
    const { heap } = this;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1] > heap[child]) child++;
      if (heap[child] <= reduced) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = reduced;
  }
}
