import type { Batch } from '../data/batch.js';
import { dot } from '../linear/vectors.js';
import type { FeatureSpace } from './feature-space.js';

/** An embedded batch, with each point's squared norm. */
export interface Points extends Batch {
  squaredNorms: Float64Array;
}

export function pointsOf(space: FeatureSpace, batch: Batch): Points {
  const embedded = space.embed(batch);
  return { ...embedded, squaredNorms: space.squaredNorms(embedded) };
}

/** The weights of ‖c‖² − 2 c·x, which with ‖x‖² makes the squared distance. */
export const weightsOf = (center: Float64Array): Float64Array =>
  Float64Array.from([dot(center, center), ...center.map((value) => -2 * value)]);

/** The centres are given by `weightsOf`. A tie goes to the first. */
export function nearestCenters(
  space: FeatureSpace,
  points: Points,
  centers: readonly Float64Array[],
): { clusters: Int32Array; squares: Float64Array } {
  const { rowCount, squaredNorms } = points;
  const clusters = new Int32Array(rowCount);
  const squares = new Float64Array(rowCount).fill(Infinity);
  const scores = new Float64Array(rowCount);
  for (let cluster = 0; cluster < centers.length; cluster++) {
    space.matrix.multiply(points, centers[cluster], scores);
    for (let row = 0; row < rowCount; row++) {
      if (scores[row] >= squares[row]) continue;
      squares[row] = scores[row];
      clusters[row] = cluster;
    }
  }
  for (let row = 0; row < rowCount; row++) squares[row] = Math.max(0, squares[row] + squaredNorms[row]);
  return { clusters, squares };
}
