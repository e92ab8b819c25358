import type { Batch, Design } from '../data/batch.js';
import type { Contributions } from '../estimators/estimator.js';

/** Each feature's contribution to each linear output, relative to the average training row. */
export function linearContributions(
  weights: Float64Array,
  { numericCount, categoryCounts, terms }: Design,
  { rowCount, numbers, codes }: Batch,
  scale: Contributions['scale'],
): Contributions {
  const width = terms.length + 1;
  const featureCount = numericCount + categoryCounts.length;
  const base = new Float64Array(weights.length / width);
  const stride = base.length * featureCount;
  const values = new Float64Array(rowCount * stride);
  for (let output = 0; output < base.length; output++) {
    const slopes = weights.subarray(output * width + 1);
    base[output] = weights[output * width];
    for (let feature = 0; feature < numericCount; feature++) {
      const at = output * featureCount + feature;
      for (let row = 0; row < rowCount; row++)
        values[row * stride + at] = slopes[feature] * numbers[feature * rowCount + row];
    }
    let first = numericCount;
    categoryCounts.forEach((count, slot) => {
      const effects = [0, ...slopes.subarray(first, first + count - 1)];
      let average = 0;
      for (let code = 1; code < count; code++) average += effects[code] * (terms[first++].share ?? 0);
      base[output] += average;
      const at = output * featureCount + numericCount + slot;
      for (let row = 0; row < rowCount; row++)
        values[row * stride + at] = effects[codes[slot * rowCount + row]] - average;
    });
  }
  return { scale, base, values };
}

/** Weights for every class that sum to 0 over the classes: the same odds, with no class as the reference. */
export function symmetricWeights(weights: Float64Array, width: number, classCount: number): Float64Array {
  const all = new Float64Array(classCount * width);
  all.set(weights, all.length - weights.length);
  const means = new Float64Array(width);
  all.forEach((weight, index) => (means[index % width] += weight / classCount));
  return all.map((weight, index) => weight - means[index % width]);
}
