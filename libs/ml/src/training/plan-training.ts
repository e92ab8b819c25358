import { AssayError, type TrainSpec, type Warning } from '#contract';
import { inferTask } from '../data/infer-task.js';
import { canFold, testRowCount } from '../data/split-sizes.js';
import { sampleSplit, type Split, splitRows } from '../data/split.js';
import { scanTarget, type Target } from '../data/target.js';
import type { FrameSource } from '../frame.js';
import { validationOf } from '../spec/check-train-spec.js';
import { findTarget, possibleTasks } from '../spec/choose-task.js';
import { type ModelConfig, modelConfigsFor } from '../spec/model-configs.js';
import { givenWeights } from './class-weights.js';
import { samplingWarnings } from './data-warnings.js';

/** Makes the sample independent of the train/test split. */
const SAMPLE_SALT = 0x2f6b1d35;

export interface TrainingPlan {
  target: Target | null;
  configs: ModelConfig[];
  split: Split;
  warnings: Warning[];
}

/**
 * Resolves everything that depends only on the spec and the raw target: the task, the model configs and the
 * split.
 */
export async function planTraining(
  source: FrameSource,
  spec: TrainSpec,
  memoryBytes: number,
): Promise<TrainingPlan> {
  const column = findTarget(spec, source.columns);
  const tasks = possibleTasks(spec, column);
  const { task, warnings } =
    column && tasks.length > 1 ? await inferTask(source, column) : { task: tasks[0], warnings: [] };
  const configs = modelConfigsFor(spec, task, memoryBytes);
  const target = column && (await scanTarget(source, column, task));
  if (spec.classWeights && target?.labels) givenWeights(spec.classWeights, target.labels);
  const whole = await splitRows(source, target, validationOf(spec));
  const split = await limitRows(source, target, whole, spec);
  return {
    target,
    configs,
    split,
    warnings: [...warnings, ...samplingWarnings(split.train.rowCount, whole.train.rowCount)],
  };
}

async function limitRows(
  source: FrameSource,
  target: Target | null,
  split: Split,
  { maxRows = Infinity, validation: { folds, seed } }: TrainSpec,
): Promise<Split> {
  if (split.train.rowCount <= maxRows) return split;
  const tooFew = (purpose: string): AssayError =>
    new AssayError('TOO_FEW_ROWS', `maxRows: ${maxRows} rows are too few ${purpose}. Raise it.`);
  if (maxRows < split.trainStrata.length) throw tooFew(`for ${split.trainStrata.length} classes`);
  testRowCount(maxRows, { testFraction: 0, folds, seed });
  const sample = await sampleSplit(source, target, split, maxRows, { folds, seed: seed ^ SAMPLE_SALT });
  if (folds && !canFold(sample.trainStrata)) throw tooFew('to give every fold two classes');
  return sample;
}
