import { AssayError, isIdName, type LeftOutColumn, quote } from '#contract';
import type { CategoricalStats } from './categorical-stats.js';
import type { NumericStats } from './numeric-stats.js';
import type { ColumnStats } from './column-stats.js';

const MIN_DISTINCT_IN_TEXT_ID = 20;
const MIN_ROWS_FOR_ROW_NUMBER = 30;
const YEARS = { first: 1500, last: 2200 };

interface FeatureSelection {
  kept: ColumnStats[];
  leftOut: LeftOutColumn[];
}

/** Leaves out the columns that a model cannot learn from. It never looks at the target. */
export function selectFeatures(columnStats: readonly ColumnStats[], datasetRows: number): FeatureSelection {
  const strict = partition(
    columnStats,
    (stats) => dropReason(stats) ?? rowNumberDropReason(stats, datasetRows),
  );
  if (strict.kept.length > 0) return strict;
  // If a row number is the only usable column, the user probably means it as a feature, such as a time step.
  const lenient = partition(columnStats, dropReason);
  if (lenient.kept.length > 0) return lenient;
  const reasons = lenient.leftOut.slice(0, 5).map(({ message }) => message);
  throw new AssayError(
    'NO_FEATURES',
    `No column is usable as a feature. ${reasons.join(' ')} Name columns in features to use them anyway.`,
  );
}

type DropReason = [reason: LeftOutColumn['reason'], predicate: string] | undefined;

function partition(
  columnStats: readonly ColumnStats[],
  reasonFor: (stats: ColumnStats) => DropReason,
): FeatureSelection {
  const selection: FeatureSelection = { kept: [], leftOut: [] };
  for (const stats of columnStats) {
    const found = reasonFor(stats);
    const column = stats.column.name;
    if (found) selection.leftOut.push({ column, reason: found[0], message: `${quote(column)} ${found[1]}.` });
    else selection.kept.push(stats);
  }
  return selection;
}

function dropReason(stats: ColumnStats): DropReason {
  if (stats.presentCount === 0) return ['ALL_MISSING', 'has no value in the training rows'];
  const isConstant =
    stats.kind === 'numeric' ? stats.min === stats.max : stats.distinctCount === 1 && !stats.keepsMissing;
  if (isConstant) return ['CONSTANT', 'has only one value in the training rows'];
  const isId = stats.kind === 'numeric' ? isNamedId(stats) : isTextId(stats);
  return isId ? ['ID_LIKE', 'looks like an id: most of its values differ'] : undefined;
}

function isTextId({ distinctCount, distinctFraction }: CategoricalStats): boolean {
  if (distinctFraction === 1) return distinctCount > 2;
  return distinctFraction > 0.5 && distinctCount > MIN_DISTINCT_IN_TEXT_ID;
}

function isNamedId({ column, distinctFraction }: NumericStats): boolean {
  return distinctFraction > 0.5 && isIdName(column.name);
}

/** Distinct, consecutive integers are row numbers, unless they look like years. */
function rowNumberDropReason(stats: ColumnStats, datasetRows: number): DropReason {
  if (stats.kind !== 'numeric' || stats.distinctFraction < 1 || datasetRows < MIN_ROWS_FOR_ROW_NUMBER) return;
  const isYears = stats.min >= YEARS.first && stats.max <= YEARS.last;
  const span = stats.max - stats.min + 1;
  const isRowNumber = span <= datasetRows && span >= stats.presentCount && !isYears;
  return isRowNumber ? ['ID_LIKE', 'looks like an id: it numbers the rows'] : undefined;
}
