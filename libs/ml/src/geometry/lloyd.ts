import type { Random } from '../random.js';
import type { ParamsOf } from '#contract';
import type { Progress } from '../estimators/estimator.js';
import { range, sum } from '../numbers.js';
import { type Members, type PointSet, squaredDistance, trialCountOf } from './point-set.js';
import type { Space } from './feature-space.js';

/** At first the centres move so far that every point must be measured anyway. */
const FULL_ITERATIONS = 2;

export interface Clustering {
  centers: Float64Array[];
  sizes: Float64Array;
  inertia: number;
  converged: boolean;
}

/** Greedy k-means++: each centre is the best of a few rows, drawn with odds by squared distance from the others. */
export function seedCenters(points: PointSet, k: number, random: Random): Float64Array[] {
  const { squares, rowCount } = points;
  points.forgetCenters();
  let taken = points.takeBest([points.pointAt(Math.floor(random.fraction() * rowCount))]);
  const centers = [taken.center];
  while (centers.length < k) {
    const { inertia } = taken;
    const tickets = range(trialCountOf(k)).map(() => random.fraction() * inertia);
    taken = points.takeBest(rowsAt(tickets, squares, rowCount).map((row) => points.pointAt(row)));
    centers.push(taken.center);
  }
  return centers;
}

/** For each ticket, the row at which the running total of the odds passes it. */
function rowsAt(tickets: readonly number[], odds: Float64Array, rowCount: number): number[] {
  const rows = new Map<number, number>();
  let row = 0;
  let reached = odds[0];
  for (const ticket of tickets.toSorted((a, b) => a - b)) {
    while (row < rowCount - 1 && reached <= ticket) reached += odds[++row];
    rows.set(ticket, row);
  }
  return tickets.map((ticket) => rows.get(ticket) ?? 0);
}

/** Moves each centre to the mean of its rows until the centres all but stand still. */
export function refineCenters(
  space: Space,
  points: PointSet,
  start: Float64Array[],
  { maxIterations, tolerance }: ParamsOf<'KMEANS'>,
  onProgress: Progress,
): Clustering {
  const width = space.axes.length;
  const smallShift = (tolerance * space.totalVariance) / width;
  let follow = points.follow();
  let [centers, converged] = [start, false];
  for (let iteration = 0; !converged && iteration < maxIterations; iteration++) {
    const isQuick = iteration >= FULL_ITERATIONS && iteration < maxIterations - 1;
    let next = moveCenters(centers, isQuick ? follow(centers) : points.assign(centers));
    // The last centres come from fresh sums. If those do not stand still, the running ones have drifted too far.
    if (isQuick && next.shift <= smallShift) {
      next = moveCenters(centers, points.assign(centers));
      follow = points.follow();
    }
    [centers, converged] = [next.centers, next.shift <= smallShift];
    onProgress(iteration / maxIterations);
  }
  const { sizes, inertia } = points.assign(centers);
  return { centers, sizes, inertia, converged };
}

function moveCenters(
  from: readonly Float64Array[],
  { sizes, sums }: Members,
): { centers: Float64Array[]; shift: number } {
  const centers = from.map((center, at) =>
    sizes[at] === 0 ? center : sums[at].map((total) => total / sizes[at]),
  );
  return { centers, shift: sum(centers.map((center, at) => squaredDistance(center, from[at]))) };
}
