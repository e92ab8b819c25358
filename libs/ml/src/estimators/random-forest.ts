import type { Ensemble } from '../trees/ensemble.js';
import { ENSEMBLE_ESTIMATOR } from '../trees/ensemble-estimator.js';
import { estimateForestBytes, fitForest } from '../trees/forest.js';
import { AUTOMATIC, MAX_TREES, ROW_FRACTION, TREE_PARAMS, type TreeParam } from '../trees/tree-params.js';
import type { Estimator } from './estimator.js';

export const randomForest: Estimator<Ensemble, TreeParam | 'treeCount' | 'rowFraction'> = {
  ...ENSEMBLE_ESTIMATOR,
  params: {
    ...TREE_PARAMS,
    treeCount: { default: 100, min: 1, max: MAX_TREES },
    rowFraction: ROW_FRACTION,
    minRowsPerLeaf: { ...TREE_PARAMS.minRowsPerLeaf, default: 1 },
    featureFraction: { ...TREE_PARAMS.featureFraction, default: AUTOMATIC },
  },
  estimateBytes: (shape, params) => estimateForestBytes(shape, params, params),
  fit: (data, params, onProgress) => fitForest(data, params, params, onProgress),
};
