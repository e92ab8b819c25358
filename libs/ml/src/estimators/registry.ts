import type { Algorithm, Task } from '#contract';
import { decisionTree } from './decision-tree.js';
import type { Estimator } from './estimator.js';
import { gradientBoosting } from './gradient-boosting.js';
import { isolationForest } from './isolation-forest.js';
import { kMeans } from './k-means.js';
import { linearRegression } from './linear-regression.js';
import { logisticRegression } from './logistic-regression.js';
import { pca } from './pca.js';
import { randomForest } from './random-forest.js';

export type EstimatorName = Exclude<Algorithm, 'AUTO'>;

export const ESTIMATORS: Record<EstimatorName, Estimator> = {
  LINEAR_REGRESSION: linearRegression,
  LOGISTIC_REGRESSION: logisticRegression,
  DECISION_TREE: decisionTree,
  RANDOM_FOREST: randomForest,
  GRADIENT_BOOSTING: gradientBoosting,
  KMEANS: kMeans,
  PCA: pca,
  ISOLATION_FOREST: isolationForest,
};

/** What AUTO tries, cheapest first. */
export const AUTO_FAMILIES: Record<Task, readonly EstimatorName[]> = {
  REGRESSION: ['LINEAR_REGRESSION', 'DECISION_TREE', 'GRADIENT_BOOSTING', 'RANDOM_FOREST'],
  CLASSIFICATION: ['LOGISTIC_REGRESSION', 'DECISION_TREE', 'GRADIENT_BOOSTING', 'RANDOM_FOREST'],
  CLUSTERING: ['KMEANS'],
  PROJECTION: ['PCA'],
  OUTLIER_DETECTION: ['ISOLATION_FOREST'],
};

export const estimatorFor = (name: EstimatorName): Estimator => ESTIMATORS[name];
