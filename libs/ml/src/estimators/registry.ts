import type { Algorithm, Task } from '#contract';
import type { Estimator } from './estimator.js';
import { linearRegression } from './linear-regression.js';
import { logisticRegression } from './logistic-regression.js';

export type EstimatorName = Exclude<Algorithm, 'AUTO'>;

export const ESTIMATORS: Record<EstimatorName, Estimator> = {
  LINEAR_REGRESSION: linearRegression,
  LOGISTIC_REGRESSION: logisticRegression,
};

const AUTO_CHOICE: Record<Task, EstimatorName> = {
  REGRESSION: 'LINEAR_REGRESSION',
  CLASSIFICATION: 'LOGISTIC_REGRESSION',
};

export const estimatorFor = (name: EstimatorName): Estimator => ESTIMATORS[name];

export const resolveAlgorithm = (algorithm: Algorithm, task: Task): EstimatorName =>
  algorithm === 'AUTO' ? AUTO_CHOICE[task] : algorithm;
