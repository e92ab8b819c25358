import type { ParamsOf, Warning } from '#contract';
import type { Design } from '../data/batch.js';
import { counted, warning } from '../warnings.js';

export type LinearParams = ParamsOf<'LINEAR_REGRESSION'>;
export type StoppingCriteria = Pick<LinearParams, 'maxIterations' | 'tolerance'>;

/** Adds `l1[j] × |w| + l2[j] × w² / 2` to the objective for each weight. */
export interface Penalty {
  l1: Float64Array;
  l2: Float64Array;
}

/** The penalty on the encoded weights of `outputCount` linear functions. Intercepts are not penalised. */
export function penaltyOf({ terms }: Design, params: LinearParams, outputCount: number): Penalty {
  const ofTerms = terms.map((term) => (params.standardize ? term.deviation || 1 : 1) / term.scale);
  const units = Float64Array.from(Array.from({ length: outputCount }, () => [0, ...ofTerms]).flat());
  return {
    l1: units.map((unit) => params.alpha * params.l1Ratio * unit),
    l2: units.map((unit) => params.alpha * (1 - params.l1Ratio) * unit * unit),
  };
}

export function penaltyAt({ l1, l2 }: Penalty, weights: Float64Array): number {
  return weights.reduce((total, w, index) => total + l1[index] * Math.abs(w) + (l2[index] * w * w) / 2, 0);
}

export function penaltyWarnings({ alpha, l1Ratio }: LinearParams): Warning[] {
  const message =
    'params.l1Ratio has no effect while params.alpha is 0. Set params.alpha to apply a penalty.';
  return alpha === 0 && l1Ratio > 0 ? [warning('PARAMETER_IGNORED', message)] : [];
}

export function notConverged({ maxIterations }: StoppingCriteria): Warning {
  return warning(
    'NOT_CONVERGED',
    `The fit did not converge in ${counted(maxIterations, 'iteration')}. Raise params.maxIterations or params.alpha.`,
  );
}
