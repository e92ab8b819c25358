import { AssayError, DEFAULT_THRESHOLD, quoteAll, type Warning } from '#contract';
import { collinearityWarnings } from '../linear/collinearity.js';
import { linearContributions, symmetricWeights } from '../linear/contributions.js';
import { DesignMatrix } from '../linear/design-matrix.js';
import { describeWeights, type Uncertainty } from '../linear/estimates.js';
import { fitLogistic, type LogisticSolution } from '../linear/logistic-fit.js';
import { normalPValue } from '../linear/p-values.js';
import { notConverged, penaltyWarnings } from '../linear/penalty.js';
import { classScores, softmax } from '../linear/softmax.js';
import { warning } from '../warnings.js';
import type { LogisticModel } from '../linear/models.js';
import { convertLogistic } from '../onnx/linear-models.js';
import type { EstimatorOf, TrainingData } from './estimator.js';

export const logisticRegression: EstimatorOf<'LOGISTIC_REGRESSION', LogisticModel> = {
  async fit(data, params, onProgress) {
    const labels = data.labels ?? [];
    if (labels.length > 2 && params.threshold !== DEFAULT_THRESHOLD) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `params.threshold: applies to two classes, and the target has ${labels.length}; got ${params.threshold}. Omit it.`,
      );
    }
    DesignMatrix.checkWidth(data.design);
    const solution = await fitLogistic(data, labels.length, params, onProgress);
    const { weights, outputCount, gram, converged } = solution;
    const outputLabels = labels.length === 2 ? [null] : labels.slice(-outputCount);
    // Class-weighted rows are not a random sample, so the usual standard errors would be wrong.
    const uncertainty = data.classWeights ? undefined : await uncertaintyOf(solution, data.rowCount);
    return {
      state: { weights, classCount: labels.length, threshold: params.threshold },
      ...describeWeights(data.design, weights, outputLabels, uncertainty),
      warnings: [
        ...(gram ? collinearityWarnings(data.design, gram) : []),
        ...(params.alpha === 0 ? validityWarnings(solution, data) : []),
        ...(converged || solution.isSeparated ? [] : [notConverged(params)]),
        ...penaltyWarnings(params),
      ],
    };
  },

  explain({ weights, classCount }, design, batch) {
    const used = classCount === 2 ? weights : symmetricWeights(weights, design.terms.length + 1, classCount);
    return linearContributions(used, design, batch, 'LOG_ODDS');
  },

  predict({ weights, classCount, threshold }, design, batch) {
    const probabilities = classScores(new DesignMatrix(design), batch, weights, classCount);
    softmax(probabilities);
    const predictions = new Float64Array(batch.rowCount);
    for (let row = 0; row < batch.rowCount; row++) {
      predictions[row] =
        classCount === 2 ? Number(probabilities[1][row] > threshold) : argMaxClass(probabilities, row);
    }
    return { predictions, probabilities };
  },

  toOnnx: convertLogistic,
};

function argMaxClass(probabilities: readonly Float64Array[], row: number): number {
  let best = 0;
  for (let index = 1; index < probabilities.length; index++) {
    if (probabilities[index][row] > probabilities[best][row]) best = index;
  }
  return best;
}

async function uncertaintyOf(solution: LogisticSolution, rowCount: number): Promise<Uncertainty | undefined> {
  const { information, diverging, converged, isSeparated } = solution;
  if (!information || !converged || isSeparated) return undefined;
  return {
    varianceOf: (contrast) => information.inverseForm(contrast) / rowCount,
    pValueOf: await normalPValue(),
    isValid: (index) => information.has(index) && !diverging.has(index),
  };
}

function validityWarnings(solution: LogisticSolution, { design }: TrainingData): Warning[] {
  const fix = 'Set params.alpha, such as 0.01, for stable coefficients.';
  if (solution.isSeparated) {
    const message =
      'The features separate the classes perfectly, so the coefficients have no finite best value and no ' +
      `standard errors. Check that no feature gives the target away. ${fix}`;
    return [warning('SEPARABLE_DATA', message)];
  }
  if (solution.diverging.size > 0) {
    const names = ['(intercept)', ...design.terms.map(({ name }) => name)];
    const involved = new Set([...solution.diverging].map((index) => names[index % names.length]));
    const message =
      `Some rows are separated perfectly from a class, so the coefficients of ${quoteAll([...involved])} ` +
      `have no finite best value and no standard errors. ${fix}`;
    return [warning('SEPARABLE_DATA', message)];
  }
  if (solution.information) return [];
  const message = 'The model is too large for standard errors. Use fewer features or classes to get them.';
  return [warning('NO_STANDARD_ERRORS', message)];
}
