import type { Ensemble } from '../trees/ensemble.js';
import { ENSEMBLE_ESTIMATOR } from '../trees/ensemble-estimator.js';
import { estimateForestBytes, fitForest } from '../trees/forest.js';
import type { EstimatorOf } from './estimator.js';

export const randomForest: EstimatorOf<'RANDOM_FOREST', Ensemble> = {
  ...ENSEMBLE_ESTIMATOR,
  estimateBytes: (shape, params) => estimateForestBytes(shape, params, params),
  fit: (data, params, onProgress) => fitForest(data, params, params, onProgress),
};
