import type { KdTree } from './kd-tree.js';
import { NearestSearch } from './nearest-search.js';
import { Random } from '../random.js';

const SAMPLED_POINTS = 5000;
const DIGITS = 4;

/**
 * Sorts the distances from sampled points to their `minPoints`-th nearest among all points, and takes the
 * knee: where that curve lies furthest below the line between its ends.
 */
export function suggestEps(tree: KdTree, minPoints: number, seed: number): number {
  const search = new NearestSearch(tree, Math.min(tree.count, Math.max(2, minPoints)));
  const sample = new Random(seed).sample(Math.min(SAMPLED_POINTS, tree.count), tree.count);
  const distances = Float64Array.from(sample, (position) =>
    tree.toDistance(search.reducedToKthNearest(position)),
  ).sort();
  const last = distances.length - 1;
  const slope = (distances[last] - distances[0]) / last;
  // A curve that never dips below the line has no sparse tail, so the largest distance is used.
  let [knee, deepest] = [distances[last], 0];
  distances.forEach((distance, rank) => {
    const depth = distances[0] + slope * rank - distance;
    if (depth > deepest) [knee, deepest] = [distance, depth];
  });
  return roundUp(knee > 0 ? knee : halfOfMinDistance(tree, distances));
}

/** For data that is mostly duplicates: a radius that separates them from the rest. */
function halfOfMinDistance(tree: KdTree, distances: Float64Array): number {
  const sampled = distances.find((distance) => distance > 0);
  if (sampled !== undefined) return sampled / 2;
  let min = Infinity;
  for (let position = 1; position < tree.count; position++)
    min = Math.min(min, tree.reducedBetween(position - 1, position) || Infinity);
  return min === Infinity ? 1 : tree.toDistance(min) / 2;
}

/** Rounds strictly up, so that rounding errors never separate points at exactly this distance. */
function roundUp(value: number): number {
  return Number((value * (1 + 10 ** (1 - DIGITS))).toPrecision(DIGITS));
}
