import {
  addedOutlierColumns,
  type Column,
  earlierOutlierColumns,
  type OutliersResult,
  type OutliersStep,
  quoteAll,
  type Warning,
} from '#contract';

const namesOf = (columns: readonly Column[]): string => quoteAll(columns.map(({ name }) => name));

export function idWarnings(ids: readonly Column[]): Warning[] {
  const message = `Left out as ids: ${namesOf(ids)}. Name them in columns to examine them.`;
  return ids.length > 0 ? [{ code: 'COLUMNS_LEFT_OUT', message }] : [];
}

export function missingValueWarnings({ incompleteRowCount, unjudgedRowCount }: OutliersResult): Warning[] {
  if (incompleteRowCount === 0) return [];
  const message =
    `Rows that lack a value in an examined column: ${incompleteRowCount}. ` +
    (unjudgedRowCount > 0
      ? `Rows that could not be scored, and were kept: ${unjudgedRowCount}. Use fillMissing first to score them.`
      : 'They were scored on the values that they have.');
  return [{ code: 'MISSING_VALUES', message }];
}

/** An earlier run's columns are replaced silently, and the user's own are not. */
export function replacementWarnings(columns: readonly Column[], options: OutliersStep): Warning[] {
  const added = addedOutlierColumns(options).map(({ name }) => name);
  const earlier = earlierOutlierColumns(columns);
  const replaced = columns.filter(
    (column) => added.includes(column.name.toLowerCase()) && !earlier.includes(column),
  );
  const message = `The new columns replaced ${namesOf(replaced)}. Rename first to keep both.`;
  return replaced.length > 0 ? [{ code: 'COLUMNS_REPLACED', message }] : [];
}
