import type { Scored } from '../metrics/scored.js';
import { Moments } from '../numbers.js';
import { aucSamplingErrors, scoresOf } from './auc-sampling-errors.js';
import { jackknife, pairedProportions, type SamplingErrors } from './intervals.js';
import { type Pair, pairedChunks } from './paired-chunks.js';

const lossOf = (probability: number): number => -Math.log(Math.max(probability, Number.EPSILON));

export async function classificationSamplingErrors(
  models: Pair<Scored>,
  classCounts: readonly number[],
  budgetBytes: number,
): Promise<SamplingErrors> {
  const [{ rowCount }] = models;
  const logLoss = new Moments();
  let [gains, losses] = [0, 0];
  for await (const [first, second] of pairedChunks(models)) {
    const [left, right] = [scoresOf(first), scoresOf(second)];
    for (let row = 0; row < first.target.length; row++) {
      const actual = first.target[row] | 0;
      logLoss.add((lossOf(left[actual][row]) - lossOf(right[actual][row])) / (rowCount - 1));
      if (first.predictions[row] === second.predictions[row]) continue;
      if (second.predictions[row] === actual) gains++;
      if (first.predictions[row] === actual) losses++;
    }
  }
  return {
    ACCURACY: pairedProportions(gains, losses, rowCount),
    LOG_LOSS: jackknife(logLoss),
    ...(await aucSamplingErrors(models, classCounts, budgetBytes)),
  };
}
