import type { EstimatorName } from '../estimators/registry.js';
import type { Answers } from './answers.js';
import { convertKMeans, convertPca } from './geometry.js';
import { convertIsolationForest } from './isolation-forest.js';
import { convertLinear, convertLogistic } from './linear-models.js';
import type { Encoded } from './preprocessing.js';
import { convertEnsemble } from './tree-ensemble.js';

export type StateOf<Estimator extends { predict(...inputs: never[]): unknown }> = Parameters<
  Estimator['predict']
>[0];

/** Adds to the graph what the estimator's `predict` does with this state. */
type Converter = (state: never, encoded: Encoded) => Answers;

export const CONVERTERS: Record<EstimatorName, Converter> = {
  LINEAR_REGRESSION: convertLinear,
  LOGISTIC_REGRESSION: convertLogistic,
  DECISION_TREE: convertEnsemble,
  RANDOM_FOREST: convertEnsemble,
  GRADIENT_BOOSTING: convertEnsemble,
  KMEANS: convertKMeans,
  PCA: convertPca,
  ISOLATION_FOREST: convertIsolationForest,
};
