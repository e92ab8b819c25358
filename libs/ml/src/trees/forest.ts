import type { Fit, Progress, TrainingData } from '../estimators/estimator.js';
import type { Params } from '../spec/parameters.js';
import { stage } from '../training/progress.js';
import { binTable } from './binned-table.js';
import { Draws } from './draws.js';
import type { Ensemble, Tree } from './ensemble.js';
import { fitOf } from './ensemble-estimator.js';
import { Grower } from './grower.js';
import { joinTrees } from './join-trees.js';
import { estimateTreeBytes } from './memory.js';
import { targetMean } from './target-mean.js';
import {
  checkThreshold,
  featuresPerSplitOf,
  minRowsPerLeafOf,
  outputCountOf,
  type Shape,
  type TreeParam,
} from './tree-params.js';

/** Keeps a side that weighs only rounding error from being scored. */
const MIN_WEIGHT_PER_LEAF = 1e-9;

export interface Bagging {
  treeCount: number;
  /** Each tree draws this share of the rows, with replacement. Null gives it every row once. */
  rowFraction: number | null;
}

/** Averages trees that each fit the target itself, by squared error or Gini impurity. */
export async function fitForest(
  data: TrainingData,
  params: Params<TreeParam>,
  { treeCount, rowFraction }: Bagging,
  onProgress: Progress,
): Promise<Fit<Ensemble>> {
  checkThreshold(data, params);
  const draws = new Draws(data.seed);
  const binned = 1 / (1 + treeCount);
  const table = await binTable(data, params.maxBins, draws.fork(), stage(onProgress, 0, binned));
  const { target, rowCount } = table;
  const leafWidth = outputCountOf(data);
  const grower = new Grower(table, {
    leafWidth,
    maxDepth: params.maxDepth,
    maxLeaves: params.maxLeaves,
    minRowsPerLeaf: minRowsPerLeafOf(data, params),
    minWeightPerLeaf: MIN_WEIGHT_PER_LEAF,
    minRowsPerCategory: 1,
    featuresPerSplit: featuresPerSplitOf(data, params, table.varying.length),
    l2: 0,
    maxStep: Infinity,
    learningRate: 1,
    splitsUntilPure: true,
  });
  const center = data.labels ? 0 : targetMean(target);
  const { classWeights } = data;
  const pool = new Int32Array(rowCount)
    .map((_, row) => row)
    .filter((row) => classWeights?.[target[row]] !== 0);
  const copies = new Int32Array(pool.length).fill(1);

  const trees: Tree[] = [];
  while (trees.length < treeCount) {
    const treeDraws = draws.fork();
    if (rowFraction !== null) drawCopies(copies, rowFraction, treeDraws);
    let length = 0;
    for (let at = 0; at < pool.length; at++) {
      if (copies[at] === 0) continue;
      const row = (grower.rows[length++] = pool[at]);
      const weight = classWeights ? copies[at] * classWeights[target[row]] : copies[at];
      grower.pairs[2 * row] = leafWidth > 1 ? target[row] : weight * (target[row] - center);
      grower.pairs[2 * row + 1] = weight;
    }
    trees.push(grower.grow(length, 0, treeDraws, null));
    onProgress((1 + trees.length) / (1 + treeCount));
  }
  const scale = data.labels ? 'PROBABILITY' : 'VALUE';
  const base = new Float64Array(leafWidth).fill(center);
  return fitOf({ scale, base, divisor: treeCount, threshold: params.threshold, ...joinTrees(trees) }, false);
}

export function estimateForestBytes(shape: Shape, params: Params<TreeParam>, bagging: Bagging): number {
  const { treeCount, rowFraction } = bagging;
  const distinctShare = rowFraction === null ? 1 : 1 - Math.exp(-rowFraction);
  const rowsPerTree = shape.rowCount * distinctShare;
  return estimateTreeBytes(shape, params, {
    treeCount,
    rowsPerTree,
    leafWidth: outputCountOf(shape),
    bytesPerRow: 12,
  });
}

function drawCopies(copies: Int32Array, fraction: number, draws: Draws): void {
  copies.fill(0);
  for (let left = Math.max(1, Math.round(fraction * copies.length)); left > 0; left--)
    copies[draws.below(copies.length)]++;
}
