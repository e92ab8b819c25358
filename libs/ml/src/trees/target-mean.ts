import { Moments } from '../numbers.js';

/** Exact if all the values are the same. */
export function targetMean(target: Float64Array): number {
  const moments = new Moments();
  for (const value of target) moments.add(value);
  return moments.mean;
}
