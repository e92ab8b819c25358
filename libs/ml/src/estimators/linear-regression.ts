import { collinearityWarnings } from '../linear/collinearity.js';
import { linearContributions } from '../linear/contributions.js';
import { DesignMatrix } from '../linear/design-matrix.js';
import { describeWeights, type Uncertainty } from '../linear/estimates.js';
import { fitElasticNet, fitLeastSquares } from '../linear/least-squares.js';
import { studentPValue } from '../linear/p-values.js';
import { type LinearParams, notConverged, penaltyOf, penaltyWarnings } from '../linear/penalty.js';
import { warning } from '../warnings.js';
import type { LinearModel } from '../linear/models.js';
import { convertLinear } from '../onnx/linear-models.js';
import type { EstimatorOf, Fit, Progress, TrainingData } from './estimator.js';

export const linearRegression: EstimatorOf<'LINEAR_REGRESSION', LinearModel> = {
  async fit(data, params, onProgress) {
    DesignMatrix.checkWidth(data.design);
    const fit = await (params.alpha > 0
      ? fitPenalized(data, params, onProgress)
      : fitUnpenalized(data, onProgress));
    return { ...fit, warnings: [...fit.warnings, ...penaltyWarnings(params)] };
  },

  explain: ({ weights }, design, batch) => linearContributions(weights, design, batch, 'VALUE'),

  predict({ weights }, design, batch) {
    const predictions = new Float64Array(batch.rowCount);
    new DesignMatrix(design).multiply(batch, weights, predictions);
    return { predictions, probabilities: null };
  },

  toOnnx: convertLinear,
};

async function fitUnpenalized(data: TrainingData, onProgress: Progress): Promise<Fit<LinearModel>> {
  const { weights, factor, residualSquares } = await fitLeastSquares(data, onProgress);
  const degreesOfFreedom = data.rowCount - factor.rank;
  const warnings = collinearityWarnings(data.design, factor);
  let uncertainty: Uncertainty | undefined;
  if (degreesOfFreedom > 0) {
    uncertainty = {
      varianceOf: (contrast) => (factor.inverseForm(contrast) * residualSquares) / degreesOfFreedom,
      pValueOf: await studentPValue(degreesOfFreedom),
      isValid: (index) => factor.has(index),
    };
  } else {
    const message =
      `${data.rowCount} training rows fit this many features exactly, which says nothing of new rows. ` +
      'Add rows, use fewer features or set params.alpha.';
    warnings.push(warning('NO_STANDARD_ERRORS', message));
  }
  return { state: { weights }, ...describeWeights(data.design, weights, [null], uncertainty), warnings };
}

async function fitPenalized(
  data: TrainingData,
  params: LinearParams,
  onProgress: Progress,
): Promise<Fit<LinearModel>> {
  const penalty = penaltyOf(data.design, params, 1);
  const { weights, converged } = await fitElasticNet(data, penalty, params, onProgress);
  const warnings = converged ? [] : [notConverged(params)];
  return { state: { weights }, ...describeWeights(data.design, weights, [null]), warnings };
}
