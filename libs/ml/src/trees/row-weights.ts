import { Moments } from '../numbers.js';
import type { Shape } from './tree-params.js';

/** The weight of each class, scaled so that the mean row weighs 1 and limits on weight keep their meaning. */
export function classWeightsOf({ labels, classWeights }: Shape, target: Float64Array): Float64Array | null {
  if (!labels || !classWeights) return null;
  let total = 0;
  for (const label of target) total += classWeights[label];
  return total > 0 ? classWeights.map((weight) => (weight * target.length) / total) : null;
}

/** Exact if all the values are the same. */
export function meanOf(target: Float64Array): number {
  const moments = new Moments();
  for (const value of target) moments.add(value);
  return moments.mean;
}
