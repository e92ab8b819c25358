import type { Progress } from '../estimators/estimator.js';
import { addScaled, dot } from './vectors.js';
import { convergenceProgress, lineSearch } from './line-search.js';
import type { LogisticLoss, LossEvaluation } from './logistic-loss.js';
import type { StoppingCriteria } from './penalty.js';

const HISTORY_SIZE = 20;

interface CurvaturePair {
  step: Float64Array;
  gradientChange: Float64Array;
  curvature: number;
}

/**
 * L-BFGS, kept within an orthant under an L1 penalty (OWL-QN): for models whose Hessian costs too much.
 * `scales` guesses the inverse curvature along each weight.
 */
export async function minimizeByQuasiNewton(
  loss: LogisticLoss,
  start: Float64Array,
  scales: Float64Array,
  { maxIterations, tolerance }: StoppingCriteria,
  onProgress: Progress,
): Promise<{ point: LossEvaluation; converged: boolean }> {
  const { l1 } = loss.penalty;
  const history: CurvaturePair[] = [];
  let point = await loss.at(start, false);
  for (let iteration = 0; ; iteration++) {
    const { weights, gradient } = point;
    const slope = pseudoGradient(point, l1);
    const step = applyInverseHessian(slope, history, scales).map((value, j) =>
      l1[j] > 0 && weights[j] === 0 && value * slope[j] <= 0 ? 0 : -value,
    );
    const gain = -dot(slope, step);
    onProgress(Math.max(iteration / maxIterations, convergenceProgress(gain, tolerance)));
    if (gain <= tolerance || iteration === maxIterations) return { point, converged: gain <= tolerance };
    const next = await lineSearch(point, gain, (length) => {
      const moved = weights.map((w, j) =>
        l1[j] > 0 && w * (w + length * step[j]) < 0 ? 0 : w + length * step[j],
      );
      return loss.at(moved, false);
    });
    if (!next) return { point, converged: false };
    const taken = next.weights.map((weight, j) => weight - weights[j]);
    // A weight held at zero did not move, so its gradient change would only distort the curvature estimate.
    const gradientChange = next.gradient.map((value, j) => (taken[j] === 0 ? 0 : value - gradient[j]));
    const curvature = dot(taken, gradientChange);
    if (curvature > 0) history.push({ step: taken, gradientChange, curvature });
    if (history.length > HISTORY_SIZE) history.shift();
    point = next;
  }
}

/** OWL-QN's pseudo-gradient: a weight at zero stays there unless its gradient exceeds the L1 penalty. */
function pseudoGradient({ weights, gradient }: LossEvaluation, l1: Float64Array): Float64Array {
  return gradient.map((slope, j) =>
    weights[j] === 0
      ? Math.sign(slope) * Math.max(0, Math.abs(slope) - l1[j])
      : slope + Math.sign(weights[j]) * l1[j],
  );
}

function applyInverseHessian(
  slope: Float64Array,
  history: readonly CurvaturePair[],
  scales: Float64Array,
): Float64Array {
  const result = slope.slice();
  const alphas = history.toReversed().map(({ step, gradientChange, curvature }) => {
    const coefficient = dot(step, result) / curvature;
    addScaled(result, 0, gradientChange, 0, result.length, -coefficient);
    return coefficient;
  });
  const last = history.at(-1);
  const size = last
    ? last.curvature / last.gradientChange.reduce((sum, y, j) => sum + y * y * scales[j], 0)
    : 1;
  for (let j = 0; j < result.length; j++) result[j] *= size * scales[j];
  history.forEach(({ step, gradientChange, curvature }, index) => {
    const coefficient = alphas[history.length - 1 - index] - dot(gradientChange, result) / curvature;
    addScaled(result, 0, step, 0, result.length, coefficient);
  });
  return result;
}
