import { decisionTree } from './decision-tree.js';
import { gradientBoosting } from './gradient-boosting.js';
import { isolationForest } from './isolation-forest.js';
import { kMeans } from './k-means.js';
import { linearRegression } from './linear-regression.js';
import { logisticRegression } from './logistic-regression.js';
import { pca } from './pca.js';
import { randomForest } from './random-forest.js';

/** Every algorithm, in the order in which the APIs, the console and the CLI list them. */
export const ALGORITHMS = {
  LINEAR_REGRESSION: linearRegression,
  LOGISTIC_REGRESSION: logisticRegression,
  DECISION_TREE: decisionTree,
  RANDOM_FOREST: randomForest,
  GRADIENT_BOOSTING: gradientBoosting,
  KMEANS: kMeans,
  PCA: pca,
  ISOLATION_FOREST: isolationForest,
};
