import { valuesOf } from '../data/frame-columns.js';
import type { Frame } from '../frame.js';
import { readModelFile } from '../model/model-file.js';
import { isUsable } from '../numbers.js';
import type { TrainedModel } from '../training/train-model.js';
import { featureAttributions, type IsolationForest } from './isolation-forest.js';
import {
  hasInfinity,
  infiniteColumns,
  topContributors,
  rowReader,
  type OutlierScores,
} from './outlier-scores.js';

const HIGHEST_SCORE = 1;

/**
 * Scores the frames that the forest was just trained on, reusing the scores from training. They must come in
 * the same order.
 */
export function isolationForestScorer({ file, predictTraining }: TrainedModel): {
  threshold: number;
  scoreFrame: (frame: Frame) => OutlierScores;
} {
  const forest = readModelFile(file).state as IsolationForest;
  let done = 0;
  const scoreFrame = (frame: Frame): OutlierScores => {
    const read = rowReader(frame);
    const { rowCount } = frame;
    const scores = predictTraining?.(done, (done += rowCount)).extras?.[0];
    if (!scores) throw new Error('The forest did not keep its scores.');
    const hasMissing = new Uint8Array(rowCount);
    for (const values of frame.columns.map(valuesOf))
      for (let row = 0; row < rowCount; row++) if (!isUsable(values[row])) hasMissing[row] = 1;
    for (let row = hasMissing.indexOf(1); row !== -1; row = hasMissing.indexOf(1, row + 1)) {
      const values = read(row);
      if (hasInfinity(values)) scores[row] = HIGHEST_SCORE;
      else if (values.every(Number.isNaN)) scores[row] = NaN;
    }
    return {
      scores,
      flags: new Uint8Array(rowCount).map((_zero, row) => Number(scores[row] > forest.threshold)),
      outlierColumns(row) {
        const values = read(row);
        return hasInfinity(values)
          ? infiniteColumns(values)
          : topContributors(featureAttributions(forest, values));
      },
    };
  };
  return { threshold: forest.threshold, scoreFrame };
}
