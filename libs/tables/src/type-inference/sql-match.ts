import { literal } from '../sql/quoting.js';

/** SQL for whether the whole text matches the pattern, ignoring case. */
export const matchesPatternSql = (text: string, pattern: string): string =>
  `regexp_full_match(${text}, ${literal(pattern)}, 'i')`;

export const isOneOf = (text: string, words: readonly string[]): string =>
  words.length === 0 ? 'false' : `${text} IN (${words.map(literal).join(', ')})`;
