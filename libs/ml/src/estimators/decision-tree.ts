import type { Ensemble } from '../trees/ensemble.js';
import { ENSEMBLE_ESTIMATOR } from '../trees/ensemble-estimator.js';
import { type Bagging, estimateForestBytes, fitForest } from '../trees/forest.js';
import type { EstimatorOf } from './estimator.js';

const ONE_TREE: Bagging = { treeCount: 1, rowFraction: null };

export const decisionTree: EstimatorOf<'DECISION_TREE', Ensemble> = {
  ...ENSEMBLE_ESTIMATOR,
  estimateBytes: (shape, params) => estimateForestBytes(shape, params, ONE_TREE),
  fit: (data, params, onProgress) => fitForest(data, params, ONE_TREE, onProgress),
};
