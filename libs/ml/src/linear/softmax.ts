import type { Batch } from '../data/batch.js';
import type { DesignMatrix } from './design-matrix.js';

/** A score for each class and row. With weights for one class fewer, the first is the reference and scores 0. */
export function classScores(
  matrix: DesignMatrix,
  batch: Batch,
  weights: Float64Array,
  classCount: number,
): Float64Array[] {
  const { width } = matrix;
  const firstScored = classCount - weights.length / width;
  return Array.from({ length: classCount }, (_, index) => {
    const scores = new Float64Array(batch.rowCount);
    if (index >= firstScored) matrix.multiply(batch, weights.subarray((index - firstScored) * width), scores);
    return scores;
  });
}

/** Turns scores into probabilities, in place. Given the true classes, it returns the summed log loss. */
export function softmax(
  scores: readonly Float64Array[],
  target?: Float64Array,
  rowWeights?: Float64Array,
): number {
  const classCount = scores.length;
  let loss = 0;
  for (let row = 0; row < scores[0].length; row++) {
    let top = 0;
    for (let index = 1; index < classCount; index++) if (scores[index][row] > scores[top][row]) top = index;
    const highest = scores[top][row];
    const weight = rowWeights ? rowWeights[row] : 1;
    if (target) loss += weight * (highest - scores[target[row] | 0][row]);
    let others = 0;
    for (let index = 0; index < classCount; index++) {
      if (index !== top) others += scores[index][row] = Math.exp(scores[index][row] - highest);
    }
    scores[top][row] = 1;
    for (let index = 0; index < classCount; index++) scores[index][row] /= 1 + others;
    if (target) loss += weight * Math.log1p(others);
  }
  return loss;
}
