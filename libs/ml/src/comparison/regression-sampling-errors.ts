import type { Scored } from '../metrics/scored.js';
import { Moments } from '../numbers.js';
import { jackknife, type SamplingErrors } from './intervals.js';
import { type Pair, pairedChunks } from './paired-chunks.js';

/** Jackknife errors in two passes: one for the totals, and one to leave each row out of them. */
export async function regressionSamplingErrors(models: Pair<Scored>): Promise<SamplingErrors> {
  const [{ rowCount }] = models;
  const ofTarget = new Moments();
  let [firstSquares, secondSquares] = [0, 0];
  for await (const [{ target, predictions }, second] of pairedChunks(models)) {
    for (let row = 0; row < target.length; row++) {
      ofTarget.add(target[row]);
      firstSquares += (target[row] - predictions[row]) ** 2;
      secondSquares += (target[row] - second.predictions[row]) ** 2;
    }
  }
  const { mean, sumOfSquares } = ofTarget;
  const rest = rowCount - 1;
  const [rmse, mae, r2] = [new Moments(), new Moments(), new Moments()];
  for await (const [{ target, predictions }, second] of pairedChunks(models)) {
    for (let row = 0; row < target.length; row++) {
      const firstError = Math.abs(target[row] - predictions[row]);
      const secondError = Math.abs(target[row] - second.predictions[row]);
      const firstLeft = Math.max(0, firstSquares - firstError ** 2);
      const secondLeft = Math.max(0, secondSquares - secondError ** 2);
      rmse.add(Math.sqrt(secondLeft / rest) - Math.sqrt(firstLeft / rest));
      mae.add((firstError - secondError) / rest);
      r2.add((firstLeft - secondLeft) / (sumOfSquares - ((target[row] - mean) ** 2 * rowCount) / rest));
    }
  }
  return { RMSE: jackknife(rmse), MAE: jackknife(mae), R2: jackknife(r2) };
}
