import type { Progress } from '../estimators/estimator.js';
import { convergenceProgress, lineSearch } from './line-search.js';
import type { LogisticLoss, LossEvaluation } from './logistic-loss.js';
import type { StoppingCriteria } from './penalty.js';
import { minimizeQuadratic, SINGULAR_TOLERANCE } from './quadratic.js';
import { TriangularFactor } from './triangular-factor.js';

const INNER_SWEEPS = 1000;
/** A step that gains less than this fraction of the tolerance is not worth a pass. */
const NEGLIGIBLE_FRACTION = 1e-6;

export interface NewtonResult {
  point: LossEvaluation;
  converged: boolean;
  /** The step that would come next, and what it would gain. */
  step: Float64Array;
  gain: number;
}

/** Newton's method; under an L1 penalty, its proximal form. It needs few passes over the data. */
export async function minimizeByNewton(
  loss: LogisticLoss,
  start: Float64Array,
  { maxIterations, tolerance }: StoppingCriteria,
  onProgress: Progress,
): Promise<NewtonResult> {
  const { l1 } = loss.penalty;
  let point = await loss.at(start, true);
  let lastGain = Infinity;
  for (let iteration = 0; ; iteration++) {
    const { weights, gradient } = point;
    const step = newtonStep(point, l1, tolerance * NEGLIGIBLE_FRACTION);
    const gain = step.reduce(
      (total, d, j) => total - gradient[j] * d - l1[j] * (Math.abs(weights[j] + d) - Math.abs(weights[j])),
      0,
    );
    onProgress(convergenceProgress(gain, tolerance));
    const isDone =
      lastGain <= tolerance || gain <= tolerance * NEGLIGIBLE_FRACTION || iteration === maxIterations;
    const next = isDone
      ? null
      : await lineSearch(point, gain, (length) =>
          loss.at(
            weights.map((w, j) => w + length * step[j]),
            true,
          ),
        );
    if (!next) return { point, step, gain, converged: Math.min(gain, lastGain) <= tolerance };
    [point, lastGain] = [next, gain];
  }
}

function newtonStep(
  { weights, gradient, hessian }: LossEvaluation,
  l1: Float64Array,
  tolerance: number,
): Float64Array {
  if (l1.every((strength) => strength === 0)) {
    return TriangularFactor.cholesky(hessian, weights.length, SINGULAR_TOLERANCE).solve(
      gradient.map((g) => -g),
    );
  }
  const best = minimizeQuadratic({ hessian, gradient, l1 }, weights, {
    maxIterations: INNER_SWEEPS,
    tolerance,
  });
  return best.weights.map((weight, index) => weight - weights[index]);
}
