import type { Progress } from '../estimators/estimator.js';
import type { KdTree } from './kd-tree.js';
import { NearestSearch } from './nearest-search.js';

export const NOISE = -1;

/** Each array is indexed by position in the k-d tree. */
export interface DbscanClustering {
  clusterCount: number;
  /** Clusters are numbered by their first core point, and a border point joins the first that reaches it. */
  clusters: Int32Array;
  isCore: Uint8Array;
  /** The reduced distance from a core point to its `minPoints`-th nearest neighbour. */
  reducedCoreDistances: Float64Array;
}

const POINTS_PER_REPORT = 8192;

/**
 * DBSCAN in linear memory: neighbour lists are never built. A search stops at `minPoints`, and each point is
 * claimed once.
 */
export function dbscan(tree: KdTree, eps: number, minPoints: number, onProgress: Progress): DbscanClustering {
  const { count, starts, ends } = tree;
  const limit = Math.min(tree.toReduced(eps), Number.MAX_VALUE);
  const search = new NearestSearch(tree, minPoints);
  const reducedCoreDistances = new Float64Array(count).fill(Infinity);
  const isCore = new Uint8Array(count);
  for (let position = 0; position < count && minPoints <= count; position++) {
    reducedCoreDistances[position] = search.reducedToKthNearest(position, limit);
    isCore[position] = Number(reducedCoreDistances[position] <= limit);
    if (position % POINTS_PER_REPORT === 0) onProgress(position / count);
  }

  const clusters = new Int32Array(count).fill(NOISE);
  const unclaimed = ends.map((end, node) => end - starts[node]);
  const pending = new Int32Array(count);
  let [pendingCount, clusterCount] = [0, 0];
  const claimAround = (position: number, node: number): number => {
    if (unclaimed[node] === 0 || tree.reducedToNode(position, node) > limit) return 0;
    let claimed = 0;
    if (node < tree.firstLeaf)
      claimed = claimAround(position, 2 * node + 1) + claimAround(position, 2 * node + 2);
    else {
      for (let other = starts[node]; other < ends[node]; other++) {
        if (clusters[other] !== NOISE || tree.reducedBetween(position, other) > limit) continue;
        clusters[other] = clusterCount;
        if (isCore[other]) pending[pendingCount++] = other;
        claimed++;
      }
    }
    unclaimed[node] -= claimed;
    return claimed;
  };
  for (const position of positionsInRowOrder(tree)) {
    if (!isCore[position] || clusters[position] !== NOISE) continue;
    claimAround(position, 0);
    while (pendingCount > 0) claimAround(pending[--pendingCount], 0);
    clusterCount++;
  }
  return { clusterCount, clusters, isCore, reducedCoreDistances };
}

function positionsInRowOrder({ count, order }: KdTree): Int32Array {
  const positions = new Int32Array(count);
  order.forEach((index, position) => (positions[index] = position));
  return positions;
}
