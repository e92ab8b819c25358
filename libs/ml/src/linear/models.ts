// The state of the linear estimators. It is stored in the model file.

export interface LinearModel {
  /** The intercept, then one for each encoded term. */
  weights: Float64Array;
}

export interface LogisticModel {
  /** For each class that has its own: the intercept, then one for each encoded term. */
  weights: Float64Array;
  classCount: number;
  threshold: number;
}
