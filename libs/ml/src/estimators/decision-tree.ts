import type { Ensemble } from '../trees/ensemble.js';
import { ENSEMBLE_ESTIMATOR } from '../trees/ensemble-estimator.js';
import { type Bagging, estimateForestBytes, fitForest } from '../trees/forest.js';
import { TREE_PARAMS, type TreeParam } from '../trees/tree-params.js';
import type { Estimator } from './estimator.js';

const ONE_TREE: Bagging = { treeCount: 1, rowFraction: null };

export const decisionTree: Estimator<Ensemble, TreeParam> = {
  ...ENSEMBLE_ESTIMATOR,
  params: TREE_PARAMS,
  estimateBytes: (shape, params) => estimateForestBytes(shape, params, ONE_TREE),
  fit: (data, params, onProgress) => fitForest(data, params, ONE_TREE, onProgress),
};
