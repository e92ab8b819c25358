import { estimateBoostingBytes, fitBoosting } from '../trees/boosting.js';
import type { Ensemble } from '../trees/ensemble.js';
import { ENSEMBLE_ESTIMATOR } from '../trees/ensemble-estimator.js';
import type { EstimatorOf } from './estimator.js';

export const gradientBoosting: EstimatorOf<'GRADIENT_BOOSTING', Ensemble> = {
  ...ENSEMBLE_ESTIMATOR,
  estimateBytes: estimateBoostingBytes,
  fit: fitBoosting,
};
