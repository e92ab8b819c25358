import type { Estimator, Fit } from '../estimators/estimator.js';
import { convertEnsemble } from '../onnx/tree-ensemble.js';
import type { Ensemble } from './ensemble.js';
import { predictEnsemble } from './predict.js';
import { explainEnsemble } from './tree-shap.js';

/** What the estimators whose state is an ensemble have in common. */
export const ENSEMBLE_ESTIMATOR: Required<
  Pick<Estimator<Ensemble>, 'takesRawNumbers' | 'predict' | 'explain' | 'toOnnx'>
> = {
  takesRawNumbers: true,
  predict: predictEnsemble,
  explain: explainEnsemble,
  toOnnx: convertEnsemble,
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
