import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import type { Progress } from '../estimators/estimator.js';
import { range } from '../numbers.js';
import type { Params } from '../spec/parameters.js';
import { type PointSet, trialCountOf } from './point-set.js';
import type { Space } from './space.js';

export interface Clustering {
  centers: Float64Array[];
  sizes: Float64Array;
  inertia: number;
  converged: boolean;
}

/** Greedy k-means++: each centre is the best of a few rows, drawn with odds by squared distance from the others. */
export function seedCenters(points: PointSet, k: number, random: RandomGenerator): Float64Array[] {
  const { squares, rowCount } = points;
  const draw = (total: number): Float64Array => {
    let [row, ticket] = [0, uniformFloat64(random) * total];
    while (row < rowCount - 1 && ticket >= squares[row]) ticket -= squares[row++];
    return points.pointAt(row);
  };
  points.forgetCenters();
  let taken = points.takeBest([points.pointAt(Math.floor(uniformFloat64(random) * rowCount))]);
  const centers = [taken.center];
  while (centers.length < k) {
    const { inertia } = taken;
    taken = points.takeBest(range(trialCountOf(k)).map(() => draw(inertia)));
    centers.push(taken.center);
  }
  return centers;
}

/** Moves each centre to the mean of its rows until the centres all but stand still. */
export function refineCenters(
  space: Space,
  points: PointSet,
  start: Float64Array[],
  { maxIterations, tolerance }: Params<'maxIterations' | 'tolerance'>,
  onProgress: Progress,
): Clustering {
  const width = space.axes.length;
  const smallShift = (tolerance * space.totalVariance) / width;
  let [centers, converged] = [start, false];
  for (let iteration = 0; ; iteration++) {
    const { sizes, sums, inertia } = points.assign(centers);
    if (converged || iteration === maxIterations) return { centers, sizes, inertia, converged };
    let shift = 0;
    centers = centers.map((center, cluster) => {
      if (sizes[cluster] === 0) return center;
      const moved = sums[cluster].map((total) => total / sizes[cluster]);
      for (const axis of range(width)) shift += (moved[axis] - center[axis]) ** 2;
      return moved;
    });
    converged = shift <= smallShift;
    onProgress(iteration / maxIterations);
  }
}
