import type { Progress } from '../estimators/estimator.js';
import type { KdTree } from './kd-tree.js';
import { NearestSearch } from './nearest-search.js';

export const NOISE = -1;

/** Each array is by place in the tree. */
export interface Clustering {
  clusterCount: number;
  /** Clusters are numbered by their first core point, and a border point joins the first that reaches it. */
  clusters: Int32Array;
  isCore: Uint8Array;
  /** From a core point to the last of the neighbours that make it one. */
  coreReaches: Float64Array;
}

const POINTS_PER_REPORT = 8192;

/** No neighbourhood is ever listed: a search ends at `minPoints`, and a point is claimed by a cluster only once. */
export function dbscan(tree: KdTree, eps: number, minPoints: number, onProgress: Progress): Clustering {
  const { count, starts, ends } = tree;
  const limit = Math.min(tree.toReach(eps), Number.MAX_VALUE);
  const search = new NearestSearch(tree, minPoints);
  const coreReaches = new Float64Array(count).fill(Infinity);
  const isCore = new Uint8Array(count);
  for (let place = 0; place < count && minPoints <= count; place++) {
    coreReaches[place] = search.reachFrom(place, limit);
    isCore[place] = Number(coreReaches[place] <= limit);
    if (place % POINTS_PER_REPORT === 0) onProgress(place / count);
  }

  const clusters = new Int32Array(count).fill(NOISE);
  const unclaimed = ends.map((end, node) => end - starts[node]);
  const pending = new Int32Array(count);
  let [pendingCount, clusterCount] = [0, 0];
  const claimAround = (place: number, node: number): number => {
    if (unclaimed[node] === 0 || tree.reachToNode(place, node) > limit) return 0;
    let claimed = 0;
    if (node < tree.firstLeaf) claimed = claimAround(place, 2 * node + 1) + claimAround(place, 2 * node + 2);
    else {
      for (let other = starts[node]; other < ends[node]; other++) {
        if (clusters[other] !== NOISE || tree.reachBetween(place, other) > limit) continue;
        clusters[other] = clusterCount;
        if (isCore[other]) pending[pendingCount++] = other;
        claimed++;
      }
    }
    unclaimed[node] -= claimed;
    return claimed;
  };
  for (const place of placesInRowOrder(tree)) {
    if (!isCore[place] || clusters[place] !== NOISE) continue;
    claimAround(place, 0);
    while (pendingCount > 0) claimAround(pending[--pendingCount], 0);
    clusterCount++;
  }
  return { clusterCount, clusters, isCore, coreReaches };
}

function placesInRowOrder({ count, order }: KdTree): Int32Array {
  const places = new Int32Array(count);
  order.forEach((index, place) => (places[index] = place));
  return places;
}
