import { matchingColumns } from './column-patterns.js';
import { AssayError } from '../common/errors.js';
import { addedOutlierColumns, type OutliersStep } from './outliers.js';
import { quote } from '../common/suggest.js';
import { type Column, conversionAdvice, isNumeric } from './table.js';

/** The columns to examine, as far as the schema shows. If none were named, the data may yet show some to be ids. */
export function checkOutliers(options: OutliersStep, columns: readonly Column[]): Column[] {
  const earlier = earlierOutlierColumns(columns);
  const isEligible = (column: Column): boolean => isNumeric(column.type) && !earlier.includes(column);
  if (!options.columns) {
    const eligible = columns.filter(isEligible);
    if (eligible.length > 0) return eligible;
    throw new AssayError(
      'NO_FEATURES',
      'No column is numeric, and outliers are found among numbers. Cast one first.',
    );
  }
  const chosen = options.columns.flatMap((pattern) => {
    const found = matchingColumns(columns, pattern);
    const isName = found[0].name === pattern;
    const usable = found.filter(isName ? ({ type }) => isNumeric(type) : isEligible);
    if (usable.length > 0) return usable;
    const problem = isName
      ? `${quote(pattern)} is ${found[0].type}`
      : `${quote(pattern)} matches no numeric column`;
    throw new AssayError(
      'WRONG_COLUMN_TYPE',
      `columns: ${problem}, and outliers are found among numbers. ${conversionAdvice(found[0].type, ['FLOAT'])} Or leave it out.`,
    );
  });
  return [...new Set(chosen)];
}

/** The columns that an earlier FLAG added. They count only beside `is_outlier` or `outlier_columns`, since a user may have a `cluster` too. */
export function earlierOutlierColumns(columns: readonly Column[]): Column[] {
  const has = (name: string): boolean => columns.some((column) => column.name === name);
  if (!has('is_outlier') && !has('outlier_columns')) return [];
  const added = addedOutlierColumns({ method: has('point_type') ? 'DBSCAN' : 'IQR', action: 'FLAG' });
  return columns.filter((column) =>
    added.some(({ name, type }) => name === column.name && type === column.type),
  );
}
