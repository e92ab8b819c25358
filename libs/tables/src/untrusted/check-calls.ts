import { nearest, quote } from '#contract';
import { foldCase } from '../sql/quoting.js';
import { type Builtins, CLOCK_KEYWORDS, type FunctionTraits, SERVER_KEYWORDS } from './builtins.js';
import type { Parsed, SyntaxNode } from './syntax-tree.js';

/** The kinds of expression that see one row and nothing else. */
export const ROW_CLASSES: ReadonlySet<string> = new Set([
  'BETWEEN',
  'CASE',
  'CAST',
  'COLLATE',
  'COLUMN_REF',
  'COMPARISON',
  'CONJUNCTION',
  'CONSTANT',
  'FUNCTION',
  'LAMBDA',
  'OPERATOR',
  'TYPE',
]);

/** Refuses a call that users may not make. Returns the function's traits, if the node is a call. */
export function checkCall(
  node: SyntaxNode,
  { errorAt }: Parsed,
  { functions }: Builtins,
): FunctionTraits | undefined {
  if (node.function_name === undefined) return undefined;
  const name = foldCase(node.function_name);
  const traits = functions.get(name);
  if (traits?.isRefused || name === 'getenv') {
    const message = `The function ${quote(name)} is not allowed: it concerns the server, not your data.`;
    throw errorAt(node, 'SQL_NOT_ALLOWED', message);
  }
  if (!traits) {
    const allowed = [...functions].filter(([, { isRefused }]) => !isRefused).map(([other]) => other);
    const match = nearest(name, allowed);
    const hint = match === undefined ? '' : ` Did you mean ${quote(match)}?`;
    throw errorAt(node, 'INVALID_SQL', `There is no function ${quote(name)} for values.${hint}`);
  }
  // With one argument, age() counts up to today.
  return name === 'age' && node.children?.length !== 2 ? { ...traits, isVolatile: true } : traits;
}

/** The name in a column reference. DuckDB also reads a keyword such as current_date into one. */
const wordOf = (node: SyntaxNode): string =>
  node.class === 'COLUMN_REF' ? foldCase(node.column_names?.at(-1) ?? '') : '';

export const isClockKeyword = (node: SyntaxNode, columns: ReadonlySet<string> = new Set()): boolean =>
  CLOCK_KEYWORDS.test(wordOf(node)) && !columns.has(wordOf(node));

/** A bare `user`, where no column has that name, would silently be the name of DuckDB's user. */
export function checkServerKeyword(node: SyntaxNode, { errorAt }: Parsed, names: ReadonlySet<string>): void {
  const word = wordOf(node);
  if (!SERVER_KEYWORDS.test(word) || names.has(word)) return;
  const message = `There is no column ${quote(word)}, and the function of that name is not allowed.`;
  throw errorAt(node, 'SQL_NOT_ALLOWED', message);
}
