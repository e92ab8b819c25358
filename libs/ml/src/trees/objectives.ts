import { runInParallel, taskCountFor } from '../kernels/threads.js';
import { softmax } from '../linear/softmax.js';
import { targetMean } from './target-mean.js';
import type { DataShape } from './tree-params.js';

const MIN_ROWS_PER_TASK = 4096;
const { exp, log, log1p, abs, max } = Math;
/** The weight given to a class with no training row, whose log odds would be infinite. */
const ABSENT_CLASS_WEIGHT = 1e-3;

/**
 * A boosting loss. Scores are one array per output, indexed by row, and exclude `base`. They must be in an
 * arena, like the target and the gradient pairs.
 */
export interface Objective {
  /** The best constant scores. */
  base: Float64Array;
  /** Called before each round, whose trees all start from the same scores. */
  prepare?(scores: readonly Float64Array[]): void;
  /** Writes every row's negative gradient and hessian. */
  writeGradients(scores: Float64Array, output: number, pairs: Float64Array): void;
  loss(scores: readonly Float64Array[], rows: Int32Array): number;
}

export function objectiveFor(shape: DataShape, target: Float64Array): Objective {
  if (!shape.labels) return squaredError(target);
  const weights = shape.classWeights ?? new Float64Array(shape.labels.length).fill(1);
  const totals = new Float64Array(weights.length);
  for (let row = 0; row < target.length; row++) totals[target[row]] += weights[target[row]];
  const logPriors = totals.map((total) => log((total || ABSENT_CLASS_WEIGHT) / target.length));
  return weights.length > 2
    ? softmaxLoss(target, weights, logPriors)
    : logisticLoss(target, weights, logPriors);
}

function squaredError(target: Float64Array): Objective {
  const base = targetMean(target);
  return {
    base: Float64Array.of(base),
    writeGradients(scores, _output, pairs) {
      const tasks = taskCountFor(target.length, MIN_ROWS_PER_TASK);
      runInParallel(
        'squaredErrorPairs',
        tasks,
        tasks,
        target.length,
        target.byteOffset,
        scores.byteOffset,
        base,
        pairs.byteOffset,
      );
    },
    loss: ([scores], rows) =>
      rows.reduce((total, row) => total + (target[row] - (base + scores[row])) ** 2, 0),
  };
}

function logisticLoss(target: Float64Array, weights: Float64Array, logPriors: Float64Array): Objective {
  const base = logPriors[1] - logPriors[0];
  return {
    base: Float64Array.of(base),
    writeGradients(scores, _output, pairs) {
      const tasks = taskCountFor(target.length, MIN_ROWS_PER_TASK);
      runInParallel(
        'logisticPairs',
        tasks,
        tasks,
        target.length,
        target.byteOffset,
        scores.byteOffset,
        base,
        pairs.byteOffset,
        ...weights,
      );
    },
    loss([scores], rows) {
      let total = 0;
      for (const row of rows) {
        const against = (base + scores[row]) * (1 - 2 * target[row]);
        total += weights[target[row] | 0] * (max(against, 0) + log1p(exp(-abs(against))));
      }
      return total;
    },
  };
}

function softmaxLoss(target: Float64Array, weights: Float64Array, base: Float64Array): Objective {
  const probabilities = Array.from(base, () => new Float64Array(target.length));
  return {
    base,
    prepare(scores) {
      probabilities.forEach((ofClass, output) => {
        for (let row = 0; row < ofClass.length; row++) ofClass[row] = base[output] + scores[output][row];
      });
      softmax(probabilities);
    },
    writeGradients(_scores, output, pairs) {
      const ofClass = probabilities[output];
      for (let row = 0; row < target.length; row++) {
        const weight = weights[target[row] | 0];
        pairs[2 * row] = weight * (+(target[row] === output) - ofClass[row]);
        pairs[2 * row + 1] = weight * ofClass[row] * (1 - ofClass[row]);
      }
    },
    loss(scores, rows) {
      let total = 0;
      for (const row of rows) {
        let top = -Infinity;
        let sum = 0;
        for (let at = 0; at < base.length; at++) top = max(top, base[at] + scores[at][row]);
        for (let at = 0; at < base.length; at++) sum += exp(base[at] + scores[at][row] - top);
        const label = target[row] | 0;
        total += weights[label] * (top + log(sum) - (base[label] + scores[label][row]));
      }
      return total;
    },
  };
}
