import type { Replayable } from '../data/batch.js';
import type { Outputs } from '../estimators/estimator.js';

/** A model's outputs with the true target values. */
export interface Scored {
  rowCount: number;
  chunks: Replayable<Outputs & { target: Float64Array }>;
}
