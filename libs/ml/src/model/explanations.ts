import type { Batch } from '../data/batch.js';
import type { Contributions, Outputs } from '../estimators/estimator.js';
import { type Feature, inBatchOrder } from '../preprocessing/feature.js';

/** The explanation of one output per row, stored by column. */
export interface Explanations {
  scale: Contributions['scale'];
  base: Float64Array;
  /** In the order of the model's features. */
  contributions: Float64Array[];
}

/** With an output for each class, each row keeps that of its predicted class. */
export function explanationsOf(
  { scale, base, values }: Contributions,
  { predictions }: Outputs,
  features: readonly Feature[],
  { rowCount }: Batch,
): Explanations {
  const outputs = base.length === 1 ? new Float64Array(rowCount) : predictions;
  const slots = new Map(inBatchOrder(features).map((feature, slot) => [feature, slot]));
  return {
    scale,
    base: outputs.map((output) => base[output]),
    contributions: features.map((feature) => {
      const slot = slots.get(feature) ?? 0;
      return outputs.map((output, row) => values[(row * base.length + output) * features.length + slot]);
    }),
  };
}
