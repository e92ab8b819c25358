import type { Random } from '../random.js';
import type { ParamsOf } from '#contract';
import type { Progress } from '../estimators/estimator.js';
import { range, sum } from '../numbers.js';
import { type ClusterSums, type PointSet, squaredDistance, seedCandidateCount } from './point-set.js';
import type { FeatureSpace } from './feature-space.js';

/** In the first iterations the centres move so far that bounds would skip no points. */
const FULL_ITERATIONS = 2;

export interface Clustering {
  centers: Float64Array[];
  sizes: Float64Array;
  inertia: number;
  converged: boolean;
}

/**
 * Greedy k-means++: each centre is the best of a few rows, sampled in proportion to their squared distance
 * from the centres so far.
 */
export function seedCenters(points: PointSet, k: number, random: Random): Float64Array[] {
  const { squares, rowCount } = points;
  points.resetCenters();
  let taken = points.addBestCenter([points.pointAt(Math.floor(random.nextFloat() * rowCount))]);
  const centers = [taken.center];
  while (centers.length < k) {
    const { inertia } = taken;
    const draws = range(seedCandidateCount(k)).map(() => random.nextFloat() * inertia);
    taken = points.addBestCenter(rowsAt(draws, squares, rowCount).map((row) => points.pointAt(row)));
    centers.push(taken.center);
  }
  return centers;
}

/** For each draw, the row at which the cumulative weight first exceeds it. */
function rowsAt(draws: readonly number[], weights: Float64Array, rowCount: number): number[] {
  const rows = new Map<number, number>();
  let row = 0;
  let reached = weights[0];
  for (const draw of draws.toSorted((a, b) => a - b)) {
    while (row < rowCount - 1 && reached <= draw) reached += weights[++row];
    rows.set(draw, row);
  }
  return draws.map((draw) => rows.get(draw) ?? 0);
}

/** Lloyd's algorithm: moves each centre to the mean of its rows until the shift is within the tolerance. */
export function refineCenters(
  space: FeatureSpace,
  points: PointSet,
  start: Float64Array[],
  { maxIterations, tolerance }: ParamsOf<'KMEANS'>,
  onProgress: Progress,
): Clustering {
  const width = space.axes.length;
  const shiftTolerance = (tolerance * space.totalVariance) / width;
  let assignIncrementally = points.incrementalAssigner();
  let [centers, converged] = [start, false];
  for (let iteration = 0; !converged && iteration < maxIterations; iteration++) {
    const isIncremental = iteration >= FULL_ITERATIONS && iteration < maxIterations - 1;
    let next = moveCenters(centers, isIncremental ? assignIncrementally(centers) : points.assign(centers));
    // Incremental sums drift, so convergence is confirmed with a full assignment, which also resets them.
    if (isIncremental && next.shift <= shiftTolerance) {
      next = moveCenters(centers, points.assign(centers));
      assignIncrementally = points.incrementalAssigner();
    }
    [centers, converged] = [next.centers, next.shift <= shiftTolerance];
    onProgress(iteration / maxIterations);
  }
  const { sizes, inertia } = points.assign(centers);
  return { centers, sizes, inertia, converged };
}

function moveCenters(
  from: readonly Float64Array[],
  { sizes, sums }: ClusterSums,
): { centers: Float64Array[]; shift: number } {
  const centers = from.map((center, at) =>
    sizes[at] === 0 ? center : sums[at].map((total) => total / sizes[at]),
  );
  return { centers, shift: sum(centers.map((center, at) => squaredDistance(center, from[at]))) };
}
