import type { ComparedMetric } from '#contract';
import { normalPValue, type PValueOf, studentPValue } from '../linear/p-values.js';
import type { Moments } from '../numbers.js';

/** With fewer rows, in all or of a class, a spread says nothing. */
export const MIN_ROWS = 5;

/** How uncertain a difference is. */
export interface Spread {
  stdError: number;
  /** Infinity for the normal distribution. */
  freedom: number;
  /** The middle of the interval, where that is not the difference itself. */
  center?: number;
}

export type Spreads = Partial<Record<ComparedMetric, Spread>>;

/** From how the difference changes as each row in turn is left out. For a mean, this is the paired t-test's. */
export function jackknife(changes: Moments, freedom: number = changes.count - 1): Spread {
  return { stdError: Math.sqrt((changes.scatter * (changes.count - 1)) / changes.count), freedom };
}

/** Bonett and Price's: a row added to each kind of disagreement keeps the level when the models seldom disagree. */
export function pairedShares(gains: number, losses: number, rowCount: number): Spread {
  const [gained, lost] = [(gains + 1) / (rowCount + 2), (losses + 1) / (rowCount + 2)];
  const variance = (gained + lost - (gained - lost) ** 2) / (rowCount + 2);
  return { center: gained - lost, stdError: Math.sqrt(variance), freedom: Infinity };
}

export async function intervalOf(difference: number, spread: Spread, confidence: number): Promise<number[]> {
  const { center = difference, stdError, freedom } = spread;
  const pValueOf = await (freedom === Infinity ? normalPValue() : studentPValue(freedom));
  const reach = criticalValue(pValueOf, 1 - confidence) * stdError;
  return [center - reach, center + reach];
}

function criticalValue(pValueOf: PValueOf, pValue: number): number {
  let [low, high] = [0, 1024];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (pValueOf(middle) > pValue) low = middle;
    else high = middle;
  }
  return low;
}
