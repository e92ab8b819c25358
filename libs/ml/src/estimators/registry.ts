import type { AlgorithmName } from '#contract';
import { decisionTree } from './decision-tree.js';
import type { Estimator, EstimatorOf } from './estimator.js';
import { gradientBoosting } from './gradient-boosting.js';
import { isolationForest } from './isolation-forest.js';
import { kMeans } from './k-means.js';
import { linearRegression } from './linear-regression.js';
import { logisticRegression } from './logistic-regression.js';
import { pca } from './pca.js';
import { randomForest } from './random-forest.js';

export const ESTIMATORS: { [Name in AlgorithmName]: EstimatorOf<Name> } = {
  LINEAR_REGRESSION: linearRegression,
  LOGISTIC_REGRESSION: logisticRegression,
  DECISION_TREE: decisionTree,
  RANDOM_FOREST: randomForest,
  GRADIENT_BOOSTING: gradientBoosting,
  KMEANS: kMeans,
  PCA: pca,
  ISOLATION_FOREST: isolationForest,
};

export const estimatorFor = (name: AlgorithmName): Estimator => ESTIMATORS[name];
