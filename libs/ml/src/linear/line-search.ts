import type { LossEvaluation } from './logistic-loss.js';

const MAX_HALVINGS = 50;
const ARMIJO_CONSTANT = 1e-4;
const ROUNDING = 1e-14;

/** Backtracking line search: halves the step until it meets the Armijo condition. Null if no step does. */
export async function lineSearch(
  from: LossEvaluation,
  expectedDecrease: number,
  pointAt: (length: number) => Promise<LossEvaluation>,
): Promise<LossEvaluation | null> {
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const length = 2 ** -halvings;
    const point = await pointAt(length);
    if (point.value <= from.value * (1 + ROUNDING) - ARMIJO_CONSTANT * length * expectedDecrease)
      return point;
  }
  return null;
}

/** A solver's progress from 0 to 1: how near its gain is to the tolerance, on a log scale. */
export function convergenceProgress(gain: number, tolerance: number): number {
  return Math.min(1, Math.max(0, Math.log(Math.max(gain, tolerance)) / Math.log(tolerance)));
}
