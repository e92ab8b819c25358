import { AssayError, type LeftOutColumn, type Metrics, quote, quoteAll, type Warning } from '#contract';
import type { Split } from '../data/split.js';
import type { Target } from '../data/target.js';
import { counted, warning } from '../warnings.js';

export function leftOutWarnings(leftOut: readonly LeftOutColumn[]): Warning[] {
  if (leftOut.length === 0) return [];
  const message =
    `Not used as features: ${quoteAll(leftOut.map(({ column }) => column))}. See leftOut for the reasons. ` +
    'To use an id-like or constant column, name it in features.';
  return [warning('COLUMNS_LEFT_OUT', message)];
}

export function samplingWarnings(used: number, available: number): Warning[] {
  if (used === available) return [];
  const message = `Trained on a sample of ${used} of the ${available} training rows. Raise or omit maxRows to use more.`;
  return [warning('ROWS_SAMPLED', message)];
}

/** For classes that have no training row left after the model's steps. */
export function lostClassWarnings({ column, labels }: Target, counts: readonly number[]): Warning[] {
  const lost = (labels ?? []).filter((_, index) => counts[index] === 0).map(String);
  if (lost.length === 0) return [];
  const cause = `The steps remove every training row where ${quote(column.name)} is ${quoteAll(lost)}`;
  if (counts.length - lost.length < 2) {
    throw new AssayError(
      'SINGLE_CLASS',
      `${cause}, which leaves one class. Make the steps remove fewer rows.`,
    );
  }
  return [warning('RARE_CLASSES', `${cause}, so the model cannot learn to predict that.`)];
}

export function targetWarnings(
  target: Target,
  split: Split,
  droppedRowCount: number,
  train: Metrics,
): Warning[] {
  const name = quote(target.column.name);
  const warnings: Warning[] = [];
  if (droppedRowCount > 0) {
    const message = `Left out ${counted(droppedRowCount, 'row')} where the target ${name} is missing or not finite.`;
    warnings.push(warning('MISSING_TARGET', message));
  }
  if (!target.labels && train.r2 === null) {
    const message = `The target ${name} has one value in all training rows, so there is nothing to learn.`;
    warnings.push(warning('CONSTANT_TARGET', message));
  }
  const untested = (split.test && target.labels?.filter((_, index) => split.testQuotas[index] === 0)) ?? [];
  if (untested.length > 0) {
    const message =
      `The test rows hold none of the rare classes ${quoteAll(untested.map(String))}, so the test metrics ` +
      'say nothing of them. Add rows, or raise validation.testFraction.';
    warnings.push(warning('RARE_CLASSES', message));
  }
  return warnings;
}
