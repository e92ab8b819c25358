import { nearest, quote } from '#contract';
import { fold } from '../sql/quoting.js';
import { CLOCK_WORDS, type FunctionTraits, SERVER_WORDS, type Vocabulary } from './builtins.js';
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

/** Refuses a call that users may not make. Gives the function's traits, if the node is a call. */
export function checkCall(
  node: SyntaxNode,
  { errorAt }: Parsed,
  { functions }: Vocabulary,
): FunctionTraits | undefined {
  if (node.function_name === undefined) return undefined;
  const name = fold(node.function_name);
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
  return name === 'age' && node.children?.length !== 2 ? { ...traits, isChanging: true } : traits;
}

/** The name in a column reference. DuckDB also reads a keyword such as current_date into one. */
const wordOf = (node: SyntaxNode): string =>
  node.class === 'COLUMN_REF' ? fold(node.column_names?.at(-1) ?? '') : '';

export const isClockWord = (node: SyntaxNode, columns: ReadonlySet<string> = new Set()): boolean =>
  CLOCK_WORDS.test(wordOf(node)) && !columns.has(wordOf(node));

/** A bare `user`, where no column has that name, would quietly be the name of DuckDB's user. */
export function checkServerWord(node: SyntaxNode, { errorAt }: Parsed, names: ReadonlySet<string>): void {
  const word = wordOf(node);
  if (!SERVER_WORDS.test(word) || names.has(word)) return;
  const message = `There is no column ${quote(word)}, and the function of that name is not allowed.`;
  throw errorAt(node, 'SQL_NOT_ALLOWED', message);
}
