import { between } from './bin-edges.js';
import type { BinnedFeature } from './binned-table.js';
import type { Nodes, Tree } from './ensemble.js';
import type { SplitInfo } from './split-finder.js';

/** The slot of the root, which has no entry in `children`. */
export const ROOT = -1;

/** Records a tree as it grows, converting splits on bins to splits on raw values. */
export class TreeWriter {
  splitCount = 0;
  private leafCount = 0;
  private depth = 0;
  private sets: number[] = [];
  private readonly nodes: Omit<Nodes, 'categorySets'>;

  constructor(
    maxLeaves: number,
    private readonly leafWidth: number,
    /** For the split added last: 1 for each bin that goes left. It agrees with the raw split on every training row. */
    private readonly goesLeft: Uint8Array,
  ) {
    this.nodes = {
      features: new Int32Array(maxLeaves),
      children: new Int32Array(2 * maxLeaves),
      thresholds: new Float64Array(maxLeaves),
      missingGoesLeft: new Uint8Array(maxLeaves),
      setStarts: new Int32Array(maxLeaves),
      leafValues: new Float64Array(maxLeaves * leafWidth),
      splitRowCounts: new Int32Array(maxLeaves),
      leafRowCounts: new Int32Array(maxLeaves),
    };
  }

  /** Returns the slot of its left child. That of the right child follows. */
  addSplit(slot: number, rowCount: number, split: SplitInfo, feature: BinnedFeature): number {
    const { nodes } = this;
    const index = this.splitCount++;
    if (slot !== ROOT) nodes.children[slot] = index;
    nodes.features[index] = split.feature;
    nodes.splitRowCounts[index] = rowCount;
    nodes.missingGoesLeft[index] = +split.missingGoesLeft;
    nodes.setStarts[index] = feature.binOfCode ? this.addSet(split, feature.binOfCode) : -1;
    nodes.thresholds[index] = feature.binOfCode ? 0 : this.placeThreshold(split, feature);
    return 2 * index;
  }

  addLeaf(slot: number, rowCount: number, depth: number, values: Float64Array): void {
    const { nodes, leafWidth } = this;
    const index = this.leafCount++;
    if (slot !== ROOT) nodes.children[slot] = ~index;
    nodes.leafRowCounts[index] = rowCount;
    for (let at = 0; at < leafWidth; at++) nodes.leafValues[index * leafWidth + at] = values[at];
    if (depth > this.depth) this.depth = depth;
  }

  /** Returns the tree, and resets the writer for the next. */
  finish(): Tree {
    const { nodes, splitCount, leafCount } = this;
    const tree: Tree = {
      features: nodes.features.slice(0, splitCount),
      children: nodes.children.slice(0, 2 * splitCount),
      thresholds: nodes.thresholds.slice(0, splitCount),
      missingGoesLeft: nodes.missingGoesLeft.slice(0, splitCount),
      setStarts: nodes.setStarts.slice(0, splitCount),
      categorySets: Uint8Array.from(this.sets),
      leafValues: nodes.leafValues.slice(0, leafCount * this.leafWidth),
      splitRowCounts: nodes.splitRowCounts.slice(0, splitCount),
      leafRowCounts: nodes.leafRowCounts.slice(0, leafCount),
      depth: this.depth,
    };
    this.splitCount = this.leafCount = this.depth = 0;
    this.sets = [];
    return tree;
  }

  /**
   * The midpoint between the node's values on each side, moved if it falls inside a bin that other nodes'
   * rows occupy.
   */
  private placeThreshold(split: SplitInfo, { lows, highs, missingBin }: BinnedFeature): number {
    let last = missingBin - 1;
    let threshold = Infinity;
    if (split.firstRight >= 0) {
      last = split.lastLeft;
      threshold = between(highs[last], lows[split.firstRight]);
      while (lows[last + 1] <= threshold) last++;
      if (highs[last] > threshold) threshold = between(highs[last], lows[last + 1]);
    }
    this.goesLeft.fill(1, 0, last + 1).fill(0, last + 1);
    this.goesLeft[missingBin] = +split.missingGoesLeft;
    return threshold;
  }

  private addSet({ listed, missingGoesLeft }: SplitInfo, binOfCode: Uint8Array): number {
    const { goesLeft, sets } = this;
    const start = sets.length;
    goesLeft.fill(+missingGoesLeft);
    for (const bin of listed ?? []) goesLeft[bin] = +!missingGoesLeft;
    for (let code = 0; code < binOfCode.length; code++) {
      if (code % 8 === 0) sets.push(0);
      sets[start + (code >> 3)] |= goesLeft[binOfCode[code]] << (code & 7);
    }
    return start;
  }
}
