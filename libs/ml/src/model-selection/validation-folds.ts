import { AssayError, type TrainSpec } from '#contract';
import { canFold } from '../data/split-sizes.js';
import { sampleSplit, type Split } from '../data/split.js';
import type { TrainingDataProvider } from '../training/data-provider.js';

const MAX_AUTO_ROWS = 25_000;
const FOLDS = 5;
const MIN_ROWS = 10;
/** Folds are scored until they hold this many rows: more would hardly sharpen the comparison. */
const TARGET_VALIDATION_ROWS = 2500;
/** Keeps these folds apart from those of the reported cross-validation. */
const SELECTION_SALT = 0x51c3a7e9;

/** The folds that candidates are compared on. They lie within the training rows. */
export async function validationFolds(
  spec: TrainSpec,
  dataProvider: TrainingDataProvider,
  split: Split,
): Promise<Split['folds']> {
  const { source, target } = dataProvider;
  const { folds: requested, seed } = spec.validation;
  // A search tunes for the number of rows, so it is not run on a sample.
  const [maxRows, folds] = spec.search ? [Infinity, requested ?? FOLDS] : [MAX_AUTO_ROWS, FOLDS];
  if (split.train.rowCount < MIN_ROWS || !canFold(split.trainStrata)) {
    if (!spec.search) return [];
    throw new AssayError(
      'TOO_FEW_ROWS',
      `search: needs ${MIN_ROWS} training rows, and if there are classes, two with 2 rows each. Add rows, or omit search.`,
    );
  }
  const sample = await sampleSplit(source, target, split, maxRows, { folds, seed: seed ^ SELECTION_SALT });
  if (spec.search && requested) return sample.folds;
  return sample.folds.slice(0, Math.ceil((TARGET_VALIDATION_ROWS * folds) / sample.train.rowCount));
}
