import type { Estimator, Fit } from '../estimators/estimator.js';
import type { Ensemble } from './ensemble.js';
import { predictEnsemble } from './predict.js';
import { explainEnsemble } from './tree-shap.js';

/** What the estimators whose state is an ensemble have in common. */
export const ENSEMBLE_ESTIMATOR: Pick<
  Estimator<Ensemble>,
  'tasks' | 'takesRawNumbers' | 'predict' | 'explain'
> = {
  tasks: ['REGRESSION', 'CLASSIFICATION'],
  takesRawNumbers: true,
  predict: predictEnsemble,
  explain: explainEnsemble,
};

export function fitOf(state: Ensemble, stoppedEarly: boolean): Fit<Ensemble> {
  const trees = {
    treeCount: state.roots.length,
    leafCount: state.leafRowCounts.length,
    maxDepth: state.depth,
    stoppedEarly,
  };
  return { state, intercepts: [], coefficients: [], warnings: [], details: { trees } };
}
