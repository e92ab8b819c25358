import type { Warning } from '#contract';
import type { Design } from '../data/batch.js';
import type { Params, ParamTable } from '../spec/parameters.js';
import { counted, warning } from '../warnings.js';

export type LinearParam = 'alpha' | 'l1Ratio' | 'standardize' | 'maxIterations' | 'tolerance';
export type Stopping = Params<'maxIterations' | 'tolerance'>;

export const LINEAR_PARAMS: ParamTable<LinearParam> = {
  alpha: { default: 0, min: 0, max: 1e12 },
  l1Ratio: { default: 0, min: 0, max: 1 },
  standardize: { default: true },
  maxIterations: { default: 300, min: 1, max: 100_000 },
  tolerance: { default: 1e-12, min: 0, max: 1, exclusive: true },
};

/** The objective gains `l1[j] × |w| + l2[j] × w² / 2` for each weight. */
export interface Penalty {
  l1: Float64Array;
  l2: Float64Array;
}

/** The penalty on the encoded weights of `outputCount` linear functions. Intercepts go free. */
export function penaltyOf({ terms }: Design, params: Params<LinearParam>, outputCount: number): Penalty {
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

export function penaltyWarnings({ alpha, l1Ratio }: Params<LinearParam>): Warning[] {
  const message =
    'params.l1Ratio has no effect while params.alpha is 0. Set params.alpha to apply a penalty.';
  return alpha === 0 && l1Ratio > 0 ? [warning('PARAMETER_IGNORED', message)] : [];
}

export function notConverged({ maxIterations }: Stopping): Warning {
  return warning(
    'NOT_CONVERGED',
    `The fit had not settled after ${counted(maxIterations, 'iteration')}. Raise params.maxIterations or params.alpha.`,
  );
}
