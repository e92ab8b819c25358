import { MAX_TREE_BINS } from '#contract';
import { MAX_TASKS } from '../kernels/threads.js';
import { sum } from '../numbers.js';
import { sampleSize } from './find-bins.js';
import { type BinnedTable, MAX_FEATURES_BY_ROW, rowStrideOf } from './binned-table.js';
import { type GrowthRules, readsWholeHistograms } from './growth-rules.js';
import { byRowWorkBytes, HISTOGRAM_POOL_BYTES, MIN_ROWS_BY_ROW } from './histograms.js';
import { SUMS } from './node-rows.js';
import { minRowsPerLeafOf, type DataShape, type TreeParams } from './tree-params.js';

/** The target, two lists of rows, pairs by row and gathered, and a gathered bin. */
const GROWER_BYTES_PER_ROW = 8 + 2 * 4 + 2 * 16 + 1;
/** A split and a leaf, without the leaf's values and the split's set. */
const NODE_BYTES = 33;
/** The objects around a tree's arrays, and those of a node that waits to be split. */
const [TREE_BYTES, OPEN_NODE_BYTES] = [2000, 200];
/** The trees, the ensemble that joins them, and the model file. */
const MODEL_COPIES = 3;

export interface Workload {
  treeCount: number;
  leafWidth: number;
  /** The maximum number of distinct rows that a tree is grown on. */
  rowsPerTree: number;
  /** What the estimator holds beside the grower. */
  bytesPerRow: number;
}

/** An upper bound: it assumes that every tree reaches its limits. */
export function estimateTreeBytes(shape: DataShape, params: TreeParams, work: Workload): number {
  const { design, rowCount } = shape;
  const featureCount = design.numericCount + design.categoryCounts.length;
  const leaves = Math.min(
    params.maxLeaves,
    2 ** params.maxDepth,
    Math.ceil(work.rowsPerTree / minRowsPerLeafOf(shape, params)),
  );
  const setBytes = Math.ceil(
    design.categoryCounts.reduce((largest, count) => Math.max(largest, count), 0) / 8,
  );
  const treeBytes = leaves * (NODE_BYTES + 8 * work.leafWidth + setBytes);
  const binCount =
    design.numericCount * (Math.min(params.maxBins, rowCount) + 1) +
    sum(design.categoryCounts.map((count) => Math.min(count, MAX_TREE_BINS) + 1));
  // Only nodes of some hundreds of rows keep a histogram.
  const histogramCount = Math.min(leaves, Math.ceil(rowCount / 256)) + 2;
  const hasBinsByRow = featureCount <= MAX_FEATURES_BY_ROW && rowCount >= MIN_ROWS_BY_ROW;
  return (
    rowCount * (featureCount + GROWER_BYTES_PER_ROW + work.bytesPerRow) +
    (hasBinsByRow
      ? rowCount * rowStrideOf(featureCount) + MAX_TASKS * byRowWorkBytes(rowStrideOf(featureCount))
      : 0) +
    8 * design.numericCount * (sampleSize(design, rowCount) + 4 * MAX_TREE_BINS) +
    Math.min(HISTOGRAM_POOL_BYTES, histogramCount * binCount * 8 * (SUMS + work.leafWidth)) +
    (treeBytes + leaves * OPEN_NODE_BYTES) +
    work.treeCount * (TREE_BYTES + MODEL_COPIES * treeBytes)
  );
}

/** An upper bound on the arena memory of one more `TreeGrower`. */
export function growerBytes({ rowCount, varying, byRow }: BinnedTable, rules: GrowthRules): number {
  // Each histogram is rounded up to cache lines.
  const histograms = readsWholeHistograms(rules, varying.length) ? HISTOGRAM_POOL_BYTES + rowCount : 0;
  const scratch = 2 ** 16 + 8 * varying.length + 8 * (MAX_TREE_BINS + 1) * (SUMS + rules.leafWidth);
  return (
    rowCount * GROWER_BYTES_PER_ROW +
    histograms +
    scratch +
    (byRow ? MAX_TASKS * byRowWorkBytes(byRow.stride) : 0)
  );
}
