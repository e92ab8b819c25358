import { type BoostingParam, estimateBoostingBytes, fitBoosting } from '../trees/boosting.js';
import type { Ensemble } from '../trees/ensemble.js';
import { ENSEMBLE_ESTIMATOR } from '../trees/ensemble-estimator.js';
import { MAX_TREES, ROW_FRACTION, TREE_PARAMS } from '../trees/tree-params.js';
import type { Estimator } from './estimator.js';

export const gradientBoosting: Estimator<Ensemble, BoostingParam> = {
  ...ENSEMBLE_ESTIMATOR,
  params: {
    ...TREE_PARAMS,
    maxLeaves: { ...TREE_PARAMS.maxLeaves, default: 31 },
    treeCount: { default: 300, min: 1, max: MAX_TREES },
    rowFraction: ROW_FRACTION,
    learningRate: { default: 0.1, min: 0.0001, max: 1 },
    l2: { default: 1, min: 0, max: 1e9 },
    earlyStoppingRounds: { default: 20, min: 0, max: MAX_TREES },
    earlyStoppingFraction: { default: 0.1, min: 0.001, max: 0.5 },
  },
  estimateBytes: estimateBoostingBytes,
  fit: fitBoosting,
};
