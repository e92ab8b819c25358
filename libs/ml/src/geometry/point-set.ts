import type { Batch, Design } from '../data/batch.js';
import type { TrainingData } from '../estimators/estimator.js';
import type { Arena } from '../kernels/arena.js';
import type { TaskKernel } from '../kernels/kernels.js';
import { runInParallel, taskCountFor } from '../kernels/threads.js';
import { dot } from '../linear/vectors.js';
import type { FeatureSpace } from './feature-space.js';

/** The kernels measure a point against this many centres at once. */
const CENTERS_PER_GROUP = 8;
const SCORES = 2 * CENTERS_PER_GROUP;
const MIN_ROWS_PER_TASK = 2048;

export const pointBytesOf = ({ numericCount, categoryCounts }: Design): number =>
  8 * (numericCount + 1 + Math.ceil(categoryCounts.length / 2));

/**
 * The number of k-means++ candidates per centre. It is at most eight for up to 1,000 centres, as the kernel
 * requires.
 */
export const seedCandidateCount = (centerCount: number): number => 2 + Math.floor(Math.log(centerCount));

export const squaredDistance = (one: Float64Array, other: Float64Array): number =>
  one.reduce((total, value, axis) => total + (value - other[axis]) ** 2, 0);

/** For each cluster, the number of its points and their sum. */
export interface ClusterSums {
  sizes: Float64Array;
  sums: Float64Array[];
}

/** The training rows as points, laid out for libs/ml/assembly/k-means.ts. */
export class PointSet {
  /** Each point's squared distance from the nearest centre chosen so far, padded with a 0 to an even length. */
  readonly squares: Float64Array;
  private readonly candidateSquares: Float64Array;
  private readonly marginDrops: Float64Array;
  private readonly doubles: Float64Array;
  private readonly words: Int32Array;
  private readonly stride: number;
  private readonly weights: Float64Array;
  private readonly work: Float64Array;
  private readonly taskCount: number;
  private readonly address: number;

  constructor(
    arena: Arena,
    private readonly space: FeatureSpace,
    private readonly design: Design,
    readonly rowCount: number,
    centerCount: number,
  ) {
    const axisCount = space.axes.length;
    const groups = Math.ceil(centerCount / CENTERS_PER_GROUP);
    this.stride = pointBytesOf(design) / 8;
    this.squares = arena.doubles(rowCount + (rowCount % 2));
    this.candidateSquares = arena.doubles(this.squares.length * seedCandidateCount(centerCount));
    this.marginDrops = arena.doubles(centerCount);
    this.doubles = arena.doubles((rowCount + 1) * this.stride);
    this.words = new Int32Array(this.doubles.buffer, this.doubles.byteOffset, 2 * this.doubles.length);
    this.weights = arena.doubles(groups * CENTERS_PER_GROUP * (axisCount + 1));
    this.taskCount = taskCountFor(rowCount, MIN_ROWS_PER_TASK);
    const workLength = SCORES + CENTERS_PER_GROUP + this.weights.length;
    this.work = arena.doubles(this.taskCount * workLength);
    const shape = [rowCount, design.numericCount, design.categoryCounts.length, axisCount];
    const places = [
      this.doubles.byteOffset,
      8 * this.stride,
      this.weights.byteOffset,
      this.work.byteOffset,
      8 * workLength,
    ];
    this.address = arena.copyOf(Int32Array.of(...shape, ...places));
  }

  async load(batches: TrainingData['batches']): Promise<void> {
    let start = 0;
    for await (const batch of batches) {
      this.write(this.space.embed(batch), start);
      start += batch.rowCount;
    }
  }

  pointAt(row: number): Float64Array {
    const { numericCount, categoryCounts } = this.design;
    const start = row * this.stride;
    const point = new Float64Array(this.space.axes.length);
    point.set(this.doubles.subarray(start, start + numericCount));
    categoryCounts.forEach((_count, slot) => (point[this.words[2 * (start + numericCount + 1) + slot]] = 1));
    return point;
  }

  resetCenters(): void {
    this.squares.fill(Infinity, 0, this.rowCount);
  }

  /** Adds the candidate that gives the lowest inertia, and updates `squares`. */
  addBestCenter(candidates: readonly Float64Array[]): { center: Float64Array; inertia: number } {
    const { squares, candidateSquares } = this;
    const totals = this.measure(
      'tryCandidates',
      candidates,
      candidates.length,
      squares.byteOffset,
      candidateSquares.byteOffset,
    );
    const inertia = Math.min(...totals.subarray(0, candidates.length));
    const best = totals.indexOf(inertia);
    squares.set(candidateSquares.subarray(best * squares.length, (best + 1) * squares.length));
    return { center: candidates[best], inertia };
  }

  /** Assigns each point to its nearest centre. A tie goes to the first. */
  assign(centers: readonly Float64Array[]): ClusterSums & { inertia: number } {
    const totals = this.measure('assignPoints', centers, centers.length);
    return { inertia: totals[0], ...this.clusterSumsOf(totals, centers) };
  }

  /**
   * Returns a faster `assign` for centres that move little. Its sums are running totals, so rounding errors
   * accumulate. It reuses the k-means++ buffer, so `addBestCenter` invalidates it.
   */
  incrementalAssigner(): (centers: readonly Float64Array[]) => ClusterSums {
    const { length } = this.squares;
    const margins = this.candidateSquares.subarray(0, length).fill(0);
    const clusters = new Int32Array(margins.buffer, margins.byteOffset + 8 * length, length).fill(-1);
    let last: { centers: readonly Float64Array[]; totals: Float64Array } | undefined;
    return (centers) => {
      const moves = centers.map((center, at) =>
        Math.sqrt(squaredDistance(center, last?.centers[at] ?? center)),
      );
      const [largest, next = 0] = moves.toSorted((a, b) => b - a);
      this.marginDrops.set(moves.map((move) => move + (move === largest ? next : largest)));
      const addresses = [clusters, margins, this.marginDrops].map(({ byteOffset }) => byteOffset);
      const totals = this.measure('reassignPoints', centers, centers.length, ...addresses);
      last?.totals.forEach((total, at) => (totals[at] += total));
      last = { centers, totals };
      return this.clusterSumsOf(totals, centers);
    };
  }

  private clusterSumsOf(totals: Float64Array, centers: readonly Float64Array[]): ClusterSums {
    const length = this.space.axes.length + 1;
    const clusters = centers.map((_center, cluster) =>
      totals.subarray(1 + cluster * length, 1 + (cluster + 1) * length),
    );
    return {
      sizes: Float64Array.from(clusters, ([size]) => size),
      sums: clusters.map((own) => own.subarray(1)),
    };
  }

  private measure(kernel: TaskKernel, centers: readonly Float64Array[], ...values: number[]): Float64Array {
    const { weights, work, taskCount } = this;
    centers.forEach((center, index) => {
      const place = index % CENTERS_PER_GROUP;
      const start = (index - place) * (center.length + 1) + place;
      weights[start] = dot(center, center);
      center.forEach((value, axis) => (weights[start + (axis + 1) * CENTERS_PER_GROUP] = -2 * value));
    });
    work.fill(0);
    runInParallel(kernel, taskCount, taskCount, this.address, ...values);
    const totals = new Float64Array(work.length / taskCount - SCORES);
    for (let start = SCORES; start < work.length; start += SCORES + totals.length)
      for (let at = 0; at < totals.length; at++) totals[at] += work[start + at];
    return totals;
  }

  private write({ rowCount, numbers, codes }: Batch, firstRow: number): void {
    const { doubles, words, stride } = this;
    const { numericCount, categoryCounts } = this.design;
    for (let row = 0, start = firstRow * stride; row < rowCount; row++, start += stride) {
      let length = categoryCounts.length;
      for (let axis = 0; axis < numericCount; axis++) {
        const value = (doubles[start + axis] = numbers[axis * rowCount + row]);
        length += value * value;
      }
      doubles[start + numericCount] = length;
      for (let slot = 0, axis = numericCount; slot < categoryCounts.length; axis += categoryCounts[slot++])
        words[2 * (start + numericCount + 1) + slot] = axis + codes[slot * rowCount + row] - 1;
    }
  }
}
