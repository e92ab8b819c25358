import { AssayError, type Column, type ColumnType, findColumn, quote } from '#contract';

/** An exact name, or else all that a pattern matches. Something must. */
function matching(columns: readonly Column[], pattern: string): Column[] {
  const exact = columns.find((column) => column.name === pattern);
  if (exact || !/[*?]/.test(pattern)) return [exact ?? findColumn(columns, pattern)];
  const found = columns.filter((column) => matches([...column.name], [...pattern]));
  if (found.length > 0) return found;
  throw new AssayError('UNKNOWN_COLUMN', `no column matches the pattern ${quote(pattern)}.`);
}

/** Not a regular expression, whose time could explode on a pattern with many stars. */
function matches(name: readonly string[], pattern: readonly string[]): boolean {
  let reached = [true, ...name.map(() => false)];
  for (const symbol of pattern) {
    const first = reached.indexOf(true);
    if (first === -1) return false;
    const before = reached;
    reached = before.map((_was, at) =>
      symbol === '*' ? at >= first : at > 0 && before[at - 1] && (symbol === '?' || symbol === name[at - 1]),
    );
  }
  return reached[name.length];
}

/** In the order of the patterns, each column once. */
export const chooseColumns = (columns: readonly Column[], patterns: readonly string[]): Column[] => [
  ...new Set(patterns.flatMap((pattern) => matching(columns, pattern))),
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
  mend: string = 'Cast it first.',
): Column {
  if (allowed.includes(column.type)) return column;
  throw new AssayError(
    'WRONG_COLUMN_TYPE',
    `column ${quote(column.name)} is ${column.type}, but must be ${allowed.join(' or ')}. ${mend}`,
  );
}

export const NUMERIC: ColumnType[] = ['INTEGER', 'FLOAT', 'DECIMAL'];

export function requireDistinctNames(columns: readonly { name: string }[], mend: string): void {
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(name.toLowerCase())) {
      throw new AssayError(
        'DUPLICATE_COLUMN',
        `two columns would be named ${quote(name)}, and names must differ by more than case. ${mend}`,
      );
    }
    seen.add(name.toLowerCase());
  }
}
