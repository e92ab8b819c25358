import type { LossEvaluation } from './logistic-loss.js';

const MAX_HALVINGS = 50;
const ARMIJO_CONSTANT = 1e-4;
const ROUNDING = 1e-14;

/** Halves a step until it brings a fair share of the gain that it promised. Null if none does. */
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

/** How far a solver has come, by the digits of its gain that it has worked off. */
export function convergenceProgress(gain: number, tolerance: number): number {
  return Math.min(1, Math.max(0, Math.log(Math.max(gain, tolerance)) / Math.log(tolerance)));
}
