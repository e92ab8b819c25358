import { AssayError, findColumn } from '#contract';
import { splitRows } from '../data/split.js';
import { scanTarget } from '../data/target.js';
import type { FrameSource } from '../frame.js';
import type { EvaluatedModel } from './evaluated-model.js';

const ROWS_AT_ONCE = 65_536;

export interface HeldOutRows {
  /** 1 for each row of the source that every model held out. */
  mask: Uint8Array;
  splitsDiffer: boolean;
}

/** Repeats each model's train/test split to find the rows that all of them held out. */
export async function heldOutRows(
  source: FrameSource,
  evaluatedModels: readonly EvaluatedModel[],
): Promise<HeldOutRows> {
  // The number of folds does not affect the test rows, so it is not part of the key.
  const keyOf = ({ predictor, validation }: EvaluatedModel): string =>
    JSON.stringify([predictor.target, validation.seed, validation.testFraction]);
  const distinct = new Map(evaluatedModels.map((evaluated) => [keyOf(evaluated), evaluated]));
  const votes = new Uint8Array(source.rowCount);
  for (const { predictor, validation } of distinct.values()) {
    const column = findColumn(source.columns, predictor.target ?? '', 'target');
    const { test } = await splitRows(source, await scanTarget(source, column, predictor.task), validation);
    for (let start = 0; test && start < source.rowCount; start += ROWS_AT_ONCE) {
      for (const row of test.within(start, Math.min(ROWS_AT_ONCE, source.rowCount - start)))
        votes[start + row]++;
    }
  }
  const mask = votes.map((count) => (count === distinct.size ? 1 : 0));
  if (!mask.includes(1)) {
    throw new AssayError(
      'TOO_FEW_ROWS',
      'No row was held out by every model. Train them with the same validation.seed and validation.testFraction.',
    );
  }
  return { mask, splitsDiffer: votes.some((count) => count > 0 && count < distinct.size) };
}
