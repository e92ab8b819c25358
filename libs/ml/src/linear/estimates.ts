import type { Intercept } from '#contract';
import type { Design } from '../data/batch.js';
import type { Label } from '../data/labels.js';
import type { Fit } from '../estimators/estimator.js';
import { finiteOrNull } from '../numbers.js';
import { dot } from './vectors.js';
import type { PValueOf } from './p-values.js';

export interface Uncertainty {
  /** The variance of `contrast · weights`. */
  varianceOf(contrast: Float64Array): number;
  pValueOf: PValueOf;
  isValid(weightIndex: number): boolean;
}

/** The row of X at which every raw term is 0. */
export const rawOrigin = ({ terms }: Design): number[] => [
  1,
  ...terms.map(({ center, scale }) => -center / scale),
];

/** Converts encoded weights, one block per entry of `outputLabels`, to coefficients on the columns' raw scale. */
export function describeWeights(
  design: Design,
  weights: Float64Array,
  outputLabels: readonly (Label | null)[],
  uncertainty?: Uncertainty,
): Pick<Fit<unknown>, 'intercepts' | 'coefficients'> {
  const estimate = (label: Label | null, index: number, factors: readonly number[]): Intercept => {
    const contrast = new Float64Array(weights.length);
    contrast.set(factors, index);
    const value = dot(contrast, weights);
    if (!uncertainty?.isValid(index)) return { label, estimate: value, stdError: null, pValue: null };
    const stdError = finiteOrNull(Math.sqrt(uncertainty.varianceOf(contrast)));
    const pValue = stdError ? finiteOrNull(uncertainty.pValueOf(value / stdError)) : null;
    return { label, estimate: value, stdError, pValue };
  };
  const { terms } = design;
  const width = terms.length + 1;
  return {
    intercepts: outputLabels.map((label, output) => estimate(label, output * width, rawOrigin(design))),
    coefficients: outputLabels.flatMap((label, output) =>
      terms.map(({ name, column, scale }, index) => ({
        feature: name,
        column,
        ...estimate(label, output * width + index + 1, [1 / scale]),
      })),
    ),
  };
}
