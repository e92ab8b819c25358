import { AssayError } from '../common/errors.js';
import { quote } from '../common/suggest.js';
import { type Column, findColumn } from './table.js';

/** The column of this exact name, or else all that the pattern matches. Throws if there is none. */
export function matchingColumns(columns: readonly Column[], pattern: string): Column[] {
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
