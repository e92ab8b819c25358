import type { ComparedMetric } from '#contract';
import { normalPValue, type PValueOf, studentPValue } from '../linear/p-values.js';
import type { Moments } from '../numbers.js';

/** With fewer rows than this, in total or in a class, a standard error is meaningless. */
export const MIN_ROWS = 5;

/** The sampling error of the difference between two models' metrics. */
export interface SamplingError {
  stdError: number;
  /** Infinity for the normal distribution. */
  degreesOfFreedom: number;
  /** The middle of the interval, where that is not the difference itself. */
  center?: number;
}

export type SamplingErrors = Partial<Record<ComparedMetric, SamplingError>>;

/**
 * The jackknife standard error, from the leave-one-out changes in the difference. For a mean, it equals the
 * paired t-test's.
 */
export function jackknife(changes: Moments, degreesOfFreedom: number = changes.count - 1): SamplingError {
  return {
    stdError: Math.sqrt((changes.sumOfSquares * (changes.count - 1)) / changes.count),
    degreesOfFreedom,
  };
}

/**
 * The Bonett-Price interval for paired proportions. Adding one to each discordant count keeps its coverage
 * when the models seldom disagree.
 */
export function pairedProportions(gains: number, losses: number, rowCount: number): SamplingError {
  const [gained, lost] = [(gains + 1) / (rowCount + 2), (losses + 1) / (rowCount + 2)];
  const variance = (gained + lost - (gained - lost) ** 2) / (rowCount + 2);
  return { center: gained - lost, stdError: Math.sqrt(variance), degreesOfFreedom: Infinity };
}

export async function intervalOf(
  difference: number,
  samplingError: SamplingError,
  confidence: number,
): Promise<number[]> {
  const { center = difference, stdError, degreesOfFreedom } = samplingError;
  const pValueOf = await (degreesOfFreedom === Infinity ? normalPValue() : studentPValue(degreesOfFreedom));
  const halfWidth = criticalValue(pValueOf, 1 - confidence) * stdError;
  return [center - halfWidth, center + halfWidth];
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
