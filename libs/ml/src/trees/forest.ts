import type { Fit, Progress, TrainingData } from '../estimators/estimator.js';
import { Arena } from '../kernels/arena.js';
import { stage } from '../training/progress.js';
import { binTable, withBinsByRow } from './binned-table.js';
import { Random } from '../random.js';
import type { Ensemble } from './ensemble.js';
import { fitOf } from './ensemble-estimator.js';
import type { GrowthRules } from './growth-rules.js';
import { joinTrees } from './join-trees.js';
import { estimateTreeBytes } from './memory.js';
import { growForest } from './grow-forest.js';
import type { ForestTask } from './forest-task.js';
import { targetMean } from './target-mean.js';
import {
  checkThreshold,
  featuresPerSplitOf,
  minRowsPerLeafOf,
  outputCountOf,
  type DataShape,
  type TreeParams,
} from './tree-params.js';

/** Keeps a child whose weight is only rounding error from being scored. */
const MIN_WEIGHT_PER_LEAF = 1e-9;

export interface Bagging extends Pick<ForestTask, 'rowFraction'> {
  treeCount: number;
}

/** Averages trees that each fit the target itself, by squared error or Gini impurity. */
export function fitForest(
  data: TrainingData,
  params: TreeParams,
  bagging: Bagging,
  onProgress: Progress,
): Promise<Fit<Ensemble>> {
  return Arena.use((arena) => fitIn(arena, data, params, bagging, onProgress));
}

async function fitIn(
  arena: Arena,
  data: TrainingData,
  params: TreeParams,
  { treeCount, rowFraction }: Bagging,
  onProgress: Progress,
): Promise<Fit<Ensemble>> {
  checkThreshold(data, params);
  const random = new Random(data.seed);
  const binned = 1 / (1 + treeCount);
  const table = await binTable(arena, data, params.maxBins, random.fork(), stage(onProgress, 0, binned));
  const leafWidth = outputCountOf(data);
  const rules: GrowthRules = {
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
  };
  const center = data.labels ? 0 : targetMean(table.target);
  const forestTask: ForestTask = {
    table: withBinsByRow(arena, table),
    rules,
    rowFraction,
    center,
    classWeights: data.classWeights,
    seeds: Array.from({ length: treeCount }, () => random.nextSeed()),
    startedCount: arena.integers(1),
  };
  const trees = await growForest(arena, forestTask, stage(onProgress, binned, 1));
  const scale = data.labels ? 'PROBABILITY' : 'VALUE';
  const base = new Float64Array(leafWidth).fill(center);
  return fitOf({ scale, base, divisor: treeCount, threshold: params.threshold, ...joinTrees(trees) }, false);
}

export function estimateForestBytes(shape: DataShape, params: TreeParams, bagging: Bagging): number {
  const { treeCount, rowFraction } = bagging;
  const distinctFraction = rowFraction === null ? 1 : 1 - Math.exp(-rowFraction);
  const rowsPerTree = shape.rowCount * distinctFraction;
  return estimateTreeBytes(shape, params, {
    treeCount,
    rowsPerTree,
    leafWidth: outputCountOf(shape),
    bytesPerRow: 12,
  });
}
