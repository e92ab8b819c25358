import { AssayError, OUTLIER_DEFAULTS, type OutliersStep } from '#contract';
import type { FrameSource } from '../frame.js';
import { type DbscanClustering, dbscan, NOISE } from './dbscan.js';
import { KdTree } from './kd-tree.js';
import { NearestSearch } from './nearest-search.js';
import { type PointCloud, readPoints } from './point-cloud.js';
import { suggestEps } from './suggest-eps.js';
import { infiniteColumns, topContributors, type OutlierScores } from './outlier-scores.js';

export interface DbscanResult {
  outlierScores: OutlierScores;
  /** Null if none was given and there was no row to suggest one from. */
  eps: number | null;
  clusterCount: number;
  coreCount: number;
  borderCount: number;
}

// Each value is held as read, again in the k-d tree, and in part in the nodes' bounding boxes.
const BYTES_PER_VALUE = 19;
const BYTES_PER_ROW = 64;

/** DBSCAN over the named columns. */
export async function detectWithDbscan(
  source: FrameSource,
  names: readonly string[],
  options: OutliersStep,
  limits: { memoryBudgetBytes: number; onProgress: (fraction: number) => void },
): Promise<DbscanResult> {
  checkMemory(source.rowCount, names.length, limits.memoryBudgetBytes);
  const { minPoints = OUTLIER_DEFAULTS.minPoints, seed = OUTLIER_DEFAULTS.seed } = options;
  const cloud = await readPoints(source, names, options.standardize ?? OUTLIER_DEFAULTS.standardize);
  const tree = new KdTree(cloud.points, names.length, options.metric ?? OUTLIER_DEFAULTS.metric);
  const eps = options.eps ?? (tree.count > 0 ? suggestEps(tree, minPoints, seed) : null);
  const clustering = dbscan(tree, eps ?? 1, minPoints, limits.onProgress);
  const coreCount = clustering.isCore.reduce((count, isCore) => count + isCore, 0);
  const clusteredCount = clustering.clusters.reduce((count, cluster) => count + Number(cluster !== NOISE), 0);
  return {
    outlierScores: toOutlierScores(source.rowCount, cloud, tree, clustering, eps ?? 1),
    eps,
    clusterCount: clustering.clusterCount,
    coreCount,
    borderCount: clusteredCount - coreCount,
  };
}

function checkMemory(rowCount: number, width: number, budgetBytes: number): void {
  const rowBytes = BYTES_PER_ROW + BYTES_PER_VALUE * width;
  if (rowCount * rowBytes <= budgetBytes) return;
  const megabytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);
  throw new AssayError(
    'MEMORY_LIMIT',
    `DBSCAN needs about ${megabytes(rowCount * rowBytes)} MB for ${rowCount} rows, and may use ${megabytes(budgetBytes)} MB. ` +
      `Take fewer rows first with the step {"sample": {"count": ${Math.floor(budgetBytes / rowBytes)}}}, ` +
      'use fewer columns or another method, or raise ASSAY_COMPUTE_MEMORY_MB.',
  );
}

/** Scores are distances in units of eps: core rows up to 1, border rows 1, and noise above 1. */
function toOutlierScores(
  rowCount: number,
  cloud: PointCloud,
  tree: KdTree,
  found: DbscanClustering,
  eps: number,
): OutlierScores {
  const { width } = tree;
  const scores = new Float64Array(rowCount).map((_zero, row) => (cloud.infiniteRow(row) ? Infinity : NaN));
  const flags = Uint8Array.from(scores, (score) => Number(score === Infinity));
  const clusters = new Int32Array(rowCount).fill(NOISE);
  const isCore = new Uint8Array(rowCount);
  const positionOf = new Int32Array(rowCount);
  const nearestCore = new Int32Array(tree.count);
  const cores = new NearestSearch(tree, 1, found.isCore);
  const hasCores = found.clusterCount > 0;

  // If there is no core point, distances are measured from the mean.
  const differencesOf = (position: number): Float64Array =>
    cloud.center.map((mean, axis) =>
      Math.abs(
        tree.points[position * width + axis] -
          (hasCores ? tree.points[nearestCore[position] * width + axis] : mean),
      ),
    );
  const noiseScore = (position: number): number => {
    if (!hasCores)
      return (
        1 +
        tree.toDistance(
          differencesOf(position).reduce((sum, difference) => sum + tree.toReduced(difference), 0),
        ) /
          eps
      );
    const reduced = cores.reducedToKthNearest(position);
    nearestCore[position] = cores.nearest;
    return tree.toDistance(reduced) / eps;
  };
  tree.order.forEach((point, position) => {
    const row = cloud.rows[point];
    positionOf[row] = position;
    clusters[row] = found.clusters[position];
    isCore[row] = found.isCore[position];
    flags[row] = Number(clusters[row] === NOISE);
    scores[row] = flags[row]
      ? Math.max(1 + Number.EPSILON, noiseScore(position))
      : Math.min(1, tree.toDistance(found.reducedCoreDistances[position]) / eps);
  });
  const outlierColumns = (row: number): number[] => {
    const infinite = cloud.infiniteRow(row);
    return infinite ? infiniteColumns(infinite) : topContributors(differencesOf(positionOf[row]));
  };
  return { flags, scores, clusters, isCore, outlierColumns };
}
