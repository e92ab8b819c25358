import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';
import type { Progress } from '../estimators/estimator.js';
import { range } from '../numbers.js';
import type { Params } from '../spec/parameters.js';
import { nearestCenters, type Points, weightsOf } from './nearest-center.js';
import type { Space } from './space.js';

export interface Clustering {
  centers: Float64Array[];
  sizes: Float64Array;
  inertia: number;
  converged: boolean;
}

function total(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}

/** Greedy k-means++: each centre is the best of a few rows, drawn with odds by squared distance from the others. */
export function seedCenters(
  space: Space,
  data: readonly Points[],
  k: number,
  random: RandomGenerator,
): Float64Array[] {
  const draw = (odds: readonly Float64Array[]): Float64Array => {
    const totals = Float64Array.from(odds, total);
    let ticket = uniformFloat64(random) * total(totals);
    let [batch, row] = [0, 0];
    while (batch < data.length - 1 && ticket >= totals[batch]) ticket -= totals[batch++];
    while (row < data[batch].rowCount - 1 && ticket >= odds[batch][row]) ticket -= odds[batch][row++];
    return space.pointAt(data[batch], row);
  };
  const squaresTo = (center: Float64Array): Float64Array[] => {
    const weights = [weightsOf(center)];
    return data.map((points) => nearestCenters(space, points, weights).squares);
  };
  const centers = [draw(data.map(({ rowCount }) => new Float64Array(rowCount).fill(1)))];
  let nearest = squaresTo(centers[0]);
  while (centers.length < k) {
    let best = { center: centers[0], squares: nearest, inertia: Infinity };
    for (let trial = 0; trial < 2 + Math.floor(Math.log(k)); trial++) {
      const center = draw(nearest);
      const squares = squaresTo(center);
      squares.forEach((values, batch) => {
        const known = nearest[batch];
        for (let row = 0; row < values.length; row++) if (known[row] < values[row]) values[row] = known[row];
      });
      const inertia = total(Float64Array.from(squares, total));
      if (inertia < best.inertia) best = { center, squares, inertia };
    }
    centers.push(best.center);
    nearest = best.squares;
  }
  return centers;
}

/** Moves each centre to the mean of its rows until the centres all but stand still. */
export function refineCenters(
  space: Space,
  data: readonly Points[],
  start: Float64Array[],
  { maxIterations, tolerance }: Params<'maxIterations' | 'tolerance'>,
  onProgress: Progress,
): Clustering {
  const width = space.axes.length;
  const smallShift = (tolerance * space.totalVariance) / width;
  let [centers, converged] = [start, false];
  for (let iteration = 0; ; iteration++) {
    const weights = centers.map(weightsOf);
    const sizes = new Float64Array(centers.length);
    const sums = new Float64Array(centers.length * width);
    let inertia = 0;
    for (const points of data) {
      const { clusters, squares } = nearestCenters(space, points, weights);
      space.addByGroup(points, clusters, sums);
      for (let row = 0; row < clusters.length; row++) sizes[clusters[row]]++;
      inertia += total(squares);
    }
    if (converged || iteration === maxIterations) return { centers, sizes, inertia, converged };
    let shift = 0;
    centers = centers.map((center, cluster) => {
      if (sizes[cluster] === 0) return center;
      const moved = center.map((_, axis) => sums[cluster * width + axis] / sizes[cluster]);
      for (const axis of range(width)) shift += (moved[axis] - center[axis]) ** 2;
      return moved;
    });
    converged = shift <= smallShift;
    onProgress(iteration / maxIterations);
  }
}
