import { Random } from '../random.js';
import { AssayError, type Warning } from '#contract';
import { type Clustering, refineCenters, seedCenters } from '../geometry/lloyd.js';
import { nearestCenters, pointsOf, weightsOf } from '../geometry/nearest-center.js';
import { pointBytesOf, PointSet, seedCandidateCount } from '../geometry/point-set.js';
import { FeatureSpace } from '../geometry/feature-space.js';
import { Arena } from '../kernels/arena.js';
import { range, sum } from '../numbers.js';
import { counted, warning } from '../warnings.js';
import type { KMeansModel } from '../geometry/models.js';
import { convertKMeans } from '../onnx/geometry.js';
import type { EstimatorOf } from './estimator.js';

/**
 * One coordinate of a centre is held in each task's sums, in the kernel's weights, and in the centres of two
 * restarts.
 */
const BYTES_PER_COORDINATE = 160;

export const kMeans: EstimatorOf<'KMEANS', KMeansModel> = {
  estimateBytes: ({ design, rowCount }, { k }) =>
    rowCount * (pointBytesOf(design) + 8 * (1 + seedCandidateCount(k))) +
    k * (design.numericCount + sum(design.categoryCounts)) * BYTES_PER_COORDINATE,

  extraOutputs: () => ['distance'],

  async fit({ design, rowCount, seed, batches }, params, onProgress) {
    const { k, restarts, standardize } = params;
    if (rowCount < k) {
      throw new AssayError(
        'TOO_FEW_ROWS',
        `${rowCount} training rows are too few for ${k} clusters. Lower params.k.`,
      );
    }
    const space = new FeatureSpace(design, standardize);
    const random = new Random(seed);
    const best = await Arena.use(async (arena) => {
      const points = new PointSet(arena, space, design, rowCount, k);
      await points.load(batches);
      const run = (restart: number): Clustering =>
        refineCenters(space, points, seedCenters(points, k, random), params, (fraction) =>
          onProgress((restart + fraction) / restarts),
        );
      let bestRun = run(0);
      for (let restart = 1; restart < restarts; restart++) {
        const next = run(restart);
        if (next.inertia < bestRun.inertia) bestRun = next;
      }
      return bestRun;
    });
    const { centers, sizes, inertia } = best;
    const order = range(k)
      .filter((cluster) => sizes[cluster] > 0)
      .sort((left, right) => sizes[right] - sizes[left]);
    const clusters = order.map((index, cluster) => ({
      cluster,
      rowCount: sizes[index],
      center: space.axes.map(({ name, center, scale }, axis) => ({
        feature: name,
        value: center + scale * centers[index][axis],
      })),
    }));
    return {
      state: { centers: order.map((index) => centers[index]), standardize },
      intercepts: [],
      coefficients: [],
      trainingMetric: inertia / rowCount,
      details: { clusters, inertia },
      warnings: warningsOf(best, order.length),
    };
  },

  predict({ centers, standardize }, design, batch) {
    const space = new FeatureSpace(design, standardize);
    const { clusters, squares } = nearestCenters(space, pointsOf(space, batch), centers.map(weightsOf));
    return {
      predictions: Float64Array.from(clusters),
      probabilities: null,
      extras: [squares.map(Math.sqrt)],
      squaredDistances: squares,
    };
  },

  toOnnx: convertKMeans,
};

function warningsOf({ centers, converged }: Clustering, found: number): Warning[] {
  const empty = `The rows fill only ${counted(found, 'cluster')} of the ${centers.length} asked for; the others were dropped. Lower params.k.`;
  return [
    ...(found < centers.length ? [warning('EMPTY_CLUSTERS', empty)] : []),
    ...(converged
      ? []
      : [warning('NOT_CONVERGED', 'The centres were still moving. Raise params.maxIterations.')]),
  ];
}
