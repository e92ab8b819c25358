import type { Estimator } from '../estimators/estimator.js';

/** A dummy estimator that ignores the features: it predicts the target's mean, or the class frequencies. */
export const baseline: Estimator<number[]> = {
  async fit({ batches, labels, rowCount }) {
    const totals = labels?.map(() => 0) ?? [0];
    for await (const { target } of batches) {
      for (const value of target) totals[labels ? value : 0] += labels ? 1 : value;
    }
    return { state: totals.map((total) => total / rowCount), intercepts: [], coefficients: [], warnings: [] };
  },

  predict(means, _design, { rowCount }) {
    const constant = (value: number): Float64Array => new Float64Array(rowCount).fill(value);
    if (means.length === 1) return { predictions: constant(means[0]), probabilities: null };
    return { predictions: constant(means.indexOf(Math.max(...means))), probabilities: means.map(constant) };
  },
};
