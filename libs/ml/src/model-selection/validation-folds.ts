import { AssayError, type TrainSpec } from '#contract';
import { canFold } from '../data/split-sizes.js';
import { sampleSplit, type Split } from '../data/split.js';
import type { TrainingDataProvider } from '../training/data-provider.js';

const MAX_AUTO_ROWS = 25_000;
const FOLDS = 5;
const MIN_ROWS = 10;
/** Folds are scored until they add up to this many rows: more would barely improve the comparison. */
const TARGET_VALIDATION_ROWS = 2500;
/** Makes these folds independent of those of the reported cross-validation. */
const SELECTION_SALT = 0x51c3a7e9;

/** The folds that model selection scores its trials on. They are drawn from the training rows only. */
export async function validationFolds(
  spec: TrainSpec,
  dataProvider: TrainingDataProvider,
  split: Split,
): Promise<Split['folds']> {
  const { source, target } = dataProvider;
  const { folds: requested, seed } = spec.validation;
  // The best parameters depend on the number of rows, so a search does not subsample.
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
