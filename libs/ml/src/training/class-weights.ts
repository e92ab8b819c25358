import { AssayError, type ClassWeights, quote, quoteAll } from '#contract';
import type { Label } from '../data/labels.js';
import { sum } from '../numbers.js';

/** A weight for each label, scaled so that the rows' weights average 1 and penalties keep their meaning. */
export function computeClassWeights(
  requested: ClassWeights,
  labels: readonly Label[],
  counts: readonly number[],
): Float64Array {
  const weights = requested.labels
    ? givenWeights(requested, labels)
    : counts.map((count) => 1 / Math.max(1, count));
  const average = sum(weights.map((weight, index) => weight * counts[index])) / sum(counts);
  return Float64Array.from(weights, (weight) => weight / average);
}

export function givenWeights(requested: ClassWeights, labels: readonly Label[]): number[] {
  const names = labels.map(String);
  const weights = new Map<string, number>();
  for (const { label, weight } of requested.labels ?? []) {
    const name = typeof label === 'object' ? JSON.stringify(label) : String(label);
    if (!names.includes(name) || weights.has(name)) {
      const fault = weights.has(name) ? 'is listed twice' : 'is not a class of the target';
      throw new AssayError(
        'INVALID_PARAMETER',
        `classWeights.labels: ${quote(name)} ${fault}. Give at most one weight for each of ${quoteAll(names)}.`,
      );
    }
    weights.set(name, weight);
  }
  return names.map((name) => weights.get(name) ?? 1);
}
