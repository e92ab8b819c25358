import type { Arena } from '../kernels/arena.js';
import type { RunTasks } from '../kernels/threads.js';
import { type BinnedTable, binsAt, strideFor } from './binned-table.js';
import type { Random } from '../random.js';
import type { Tree } from './ensemble.js';
import { type GrowthRules, readsWholeHistograms } from './growth-rules.js';
import { Histograms } from './histograms.js';
import { MaxHeap } from './max-heap.js';
import { NodeRows, SUMS, WEIGHT } from './node-rows.js';
import { type SplitInfo, SplitFinder } from './split-finder.js';
import { ROOT, TreeWriter } from './tree-writer.js';

/** A smaller node is summed from its rows faster than a whole histogram is cleared and subtracted. */
const MIN_ROWS_FOR_HISTOGRAM = 512;

/**
 * A node that is not yet a split or a leaf. It owns two ranges of `rows`: its training rows and its
 * out-of-bag rows.
 */
interface OpenNode {
  slot: number;
  depth: number;
  from: number;
  to: number;
  outOfBagFrom: number;
  outOfBagTo: number;
  histogram: Float64Array | null;
  split: SplitInfo | null;
  priority: number;
}

/** Grows trees best-first on a binned table, one at a time, reusing its buffers. */
export class TreeGrower {
  /**
   * The caller fills this before each tree: the training rows, then any out-of-bag rows, which only follow
   * the splits.
   */
  readonly rows: Int32Array;
  /** The gradient pairs of the training rows, which the caller fills before each tree. See node-rows.ts. */
  readonly pairs: Float64Array;
  private readonly nodeRows: NodeRows;
  private readonly total: Float64Array;
  private readonly leaf: Float64Array;
  private readonly histograms: Histograms;
  private readonly finder: SplitFinder;
  private readonly writer: TreeWriter;
  private readonly subtracts: boolean;

  constructor(
    arena: Arena,
    private readonly table: BinnedTable,
    private readonly rules: GrowthRules,
    run: RunTasks,
  ) {
    const { rowCount } = table;
    this.nodeRows = new NodeRows(arena, rowCount, run);
    this.rows = this.nodeRows.rows;
    this.pairs = this.nodeRows.pairs;
    this.total = new Float64Array(SUMS + rules.leafWidth);
    this.leaf = new Float64Array(rules.leafWidth);
    this.histograms = new Histograms(arena, table, this.nodeRows, this.total.length);
    this.finder = new SplitFinder(arena, table, rules, this.histograms, this.total);
    this.writer = new TreeWriter(
      Math.min(rules.maxLeaves, rowCount),
      rules.leafWidth,
      this.nodeRows.goesLeft,
    );
    this.subtracts = readsWholeHistograms(rules, table.varying.length);
  }

  /** Grows one tree. If `scores` is given, adds each row's leaf value to it, out-of-bag rows included. */
  grow(rowCount: number, outOfBagCount: number, random: Random, scores: Float64Array | null): Tree {
    const { rules, writer } = this;
    const open = new MaxHeap<OpenNode>();
    // If `maxLeaves` cannot be reached, the order does not matter, and depth-first keeps a node's rows in the
    // cache.
    const isDepthFirst = rowCount / rules.minRowsPerLeaf <= rules.maxLeaves;
    const hasRoom = (): boolean => writer.splitCount + 1 < rules.maxLeaves;
    const consider = (node: OpenNode): void => {
      if (hasRoom() && this.canSplit(node)) {
        if (node.histogram) this.histograms.sum(node.histogram, this.total);
        else this.nodeRows.sum(node.from, node.to, this.total);
        node.split = this.finder.find(node.from, node.to, node.histogram, random);
      }
      if (!node.split) return this.finalizeLeaf(node, scores);
      node.priority = isDepthFirst ? node.depth : node.split.gain;
      if (node.to - node.from < MIN_ROWS_FOR_HISTOGRAM) this.histograms.release(takeHistogram(node));
      open.push(node);
    };

    this.finder.reset();
    this.histograms.prepare(rowCount);
    const root = openNode(ROOT, 0, 0, rowCount, rowCount, rowCount + outOfBagCount);
    if (this.wantsHistogram(root)) root.histogram = this.histograms.build(0, rowCount);
    consider(root);
    for (let node = open.pop(); node; node = open.pop()) {
      if (!node.split || !hasRoom()) {
        this.finalizeLeaf(node, scores);
        continue;
      }
      const { from, to, outOfBagFrom, outOfBagTo, depth } = node;
      const feature = this.table.features[node.split.feature];
      const slot = writer.addSplit(node.slot, to - from, node.split, feature);
      // A node split from a histogram has not just read its rows' bins, so the row-major copy is not in the cache.
      const stride = this.subtracts ? 1 : strideFor(this.table, to - from);
      const bins = binsAt(this.table, node.split.feature, stride);
      const middle = this.nodeRows.partition(bins, stride, from, to);
      const outOfBagMiddle = this.nodeRows.partition(bins, stride, outOfBagFrom, outOfBagTo);
      const left = openNode(slot, depth + 1, from, middle, outOfBagFrom, outOfBagMiddle);
      const right = openNode(slot + 1, depth + 1, middle, to, outOfBagMiddle, outOfBagTo);
      if (hasRoom()) this.passHistogram(node, left, right);
      this.histograms.release(takeHistogram(node));
      consider(left);
      consider(right);
    }
    return writer.finish();
  }

  private canSplit({ from, to, depth }: OpenNode): boolean {
    const { maxDepth, minRowsPerLeaf, splitsUntilPure } = this.rules;
    if (depth >= maxDepth || to - from < 2 * minRowsPerLeaf) return false;
    return !splitsUntilPure || !this.nodeRows.isUniform(this.table.target, from, to);
  }

  private wantsHistogram(node: OpenNode): boolean {
    return (
      this.subtracts && node.to - node.from >= MIN_ROWS_FOR_HISTOGRAM / 2 && node.depth < this.rules.maxDepth
    );
  }

  /**
   * Histogram subtraction: only the smaller child is built from its rows. The larger is the parent minus the
   * smaller.
   */
  private passHistogram(parent: OpenNode, left: OpenNode, right: OpenNode): void {
    const small = left.to - left.from <= right.to - right.from ? left : right;
    const large = small === left ? right : left;
    if (!parent.histogram || !this.wantsHistogram(large)) return;
    small.histogram = this.histograms.build(small.from, small.to);
    if (!small.histogram) return;
    this.histograms.subtract(parent.histogram, small.histogram);
    large.histogram = takeHistogram(parent);
  }

  /** A leaf's values come from its rows, so the rounding errors of subtraction never reach them. */
  private finalizeLeaf(node: OpenNode, scores: Float64Array | null): void {
    const { total, leaf } = this;
    const { l2, maxStep, learningRate } = this.rules;
    this.nodeRows.sum(node.from, node.to, total);
    const weight = total[WEIGHT] + l2;
    for (let at = 0; at < leaf.length; at++) {
      const step = weight > 0 ? total[SUMS + at] / weight : 0;
      leaf[at] = learningRate * (step > maxStep ? maxStep : step < -maxStep ? -maxStep : step);
    }
    this.writer.addLeaf(node.slot, node.to - node.from, node.depth, leaf);
    this.histograms.release(takeHistogram(node));
    if (!scores) return;
    this.nodeRows.addTo(scores, node.from, node.to, leaf[0]);
    this.nodeRows.addTo(scores, node.outOfBagFrom, node.outOfBagTo, leaf[0]);
  }
}

function openNode(
  slot: number,
  depth: number,
  from: number,
  to: number,
  outOfBagFrom: number,
  outOfBagTo: number,
): OpenNode {
  return { slot, depth, from, to, outOfBagFrom, outOfBagTo, histogram: null, split: null, priority: 0 };
}

function takeHistogram(node: OpenNode): Float64Array | null {
  const { histogram } = node;
  node.histogram = null;
  return histogram;
}
