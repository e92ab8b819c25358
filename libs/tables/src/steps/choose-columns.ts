import {
  AssayError,
  type Column,
  type ColumnType,
  conversionAdvice,
  findColumn,
  matchingColumns,
  quote,
} from '#contract';

/** In the order of the patterns, each column once. */
export const chooseColumns = (columns: readonly Column[], patterns: readonly string[]): Column[] => [
  ...new Set(patterns.flatMap((pattern) => matchingColumns(columns, pattern))),
];

/** For a step that takes `column` or `columns`. */
export function chooseTargets(
  columns: readonly Column[],
  step: { column?: string; columns?: string[] },
): Column[] {
  return step.column === undefined
    ? chooseColumns(columns, step.columns ?? [])
    : [findColumn(columns, step.column)];
}

export function requireType(
  column: Column,
  allowed: readonly ColumnType[],
  advice: string = conversionAdvice(column.type, allowed),
): Column {
  if (allowed.includes(column.type)) return column;
  throw new AssayError(
    'WRONG_COLUMN_TYPE',
    `column ${quote(column.name)} is ${column.type}, but must be ${allowed.join(' or ')}. ${advice}`,
  );
}

export const NUMERIC: ColumnType[] = ['INTEGER', 'FLOAT', 'DECIMAL'];

export function requireDistinctNames(columns: readonly { name: string }[], advice: string): void {
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(name.toLowerCase())) {
      throw new AssayError(
        'DUPLICATE_COLUMN',
        `two columns would be named ${quote(name)}, and names must differ by more than case. ${advice}`,
      );
    }
    seen.add(name.toLowerCase());
  }
}
