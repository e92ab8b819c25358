import type { Metrics, TrainSpec } from '#contract';
import { validationFolds } from '../model-selection/validation-folds.js';
import type { FrameSource } from '../frame.js';
import { scoreFold } from './cross-validation.js';
import type { FitPiece } from './pieces.js';
import { setUpTraining, type TrainOptions } from './set-up-training.js';

/** Runs, in a child job, one piece that `trainModel` submitted for the same source and spec. */
export async function fitPiece(
  source: FrameSource,
  spec: TrainSpec,
  { purpose, fold, recipe: configIndex, columns }: FitPiece,
  options: TrainOptions,
): Promise<Metrics> {
  const { dataProvider, split, configs } = await setUpTraining(source, spec, options);
  const folds = purpose === 'CHOICE' ? await validationFolds(spec, dataProvider, split) : split.folds;
  return scoreFold(dataProvider, configs[configIndex], columns, folds[fold], options.onProgress);
}
