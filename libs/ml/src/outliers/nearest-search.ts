import type { KdTree } from './kd-tree.js';

/** Finds the reach from a point to the k-th nearest of the marked points, itself included. */
export class NearestSearch {
  /** With a `k` of 1, the point that the last search found. */
  nearest = -1;
  /** The best reaches so far, the worst at the top. */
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
  reachFrom(place: number, limit: number = Infinity): number {
    this.heap.fill(Infinity);
    this.visit(place, 0, 0, limit);
    return this.heap[0];
  }

  private visit(place: number, node: number, nodeReach: number, limit: number): void {
    const { tree, heap, marks } = this;
    if (nodeReach > limit || nodeReach >= heap[0] || this.counts[node] === 0) return;
    if (node >= tree.firstLeaf) {
      for (let other = tree.starts[node], end = tree.ends[node]; other < end; other++) {
        if (!marks[other]) continue;
        const reach = tree.reachBetween(place, other);
        if (reach > limit || reach >= heap[0]) continue;
        this.replaceWorst(reach);
        this.nearest = other;
      }
      return;
    }
    const left = 2 * node + 1;
    const leftReach = tree.reachToNode(place, left);
    const rightReach = tree.reachToNode(place, left + 1);
    if (leftReach <= rightReach) this.visit(place, left, leftReach, limit);
    this.visit(place, left + 1, rightReach, limit);
    if (leftReach > rightReach) this.visit(place, left, leftReach, limit);
  }

  private replaceWorst(reach: number): void {
    const { heap } = this;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1] > heap[child]) child++;
      if (heap[child] <= reach) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = reach;
  }
}
