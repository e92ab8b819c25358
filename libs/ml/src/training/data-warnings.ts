import { type LeftOutColumn, type Metrics, quote, quoteAll, type Warning } from '#contract';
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
