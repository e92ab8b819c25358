import { literal, UniqueNames } from '#tables';
import { ESCAPED_FORMULA, FORMULA, isFormula, SIGNED_NUMBER } from '../common/formulas.js';

// This includes the delimiters of other locales, and `#`, which some readers treat as a comment.
const NEEDS_QUOTES = '^$|[",;#\t\r\n]';

const matches = (text: string, pattern: string): string => `regexp_matches(${text}, ${literal(pattern)})`;

/** SQL that escapes text that a spreadsheet would run as a formula (CSV injection). */
export const escapeFormulaSql = (text: string): string =>
  `if(${matches(text, `${FORMULA}|${ESCAPED_FORMULA}`)} AND NOT ${matches(text, SIGNED_NUMBER)}, '''' || ${text}, ${text})`;

export const alwaysQuotedSql = (text: string): string => `'"' || replace(${text}, '"', '""') || '"'`;

/** SQL for text as a CSV field. */
export const quotedSql = (text: string): string =>
  `if(${matches(text, NEEDS_QUOTES)}, ${alwaysQuotedSql(text)}, ${text})`;

/** Column names as CSV fields. If an escaped name collides with another, the escaped one gets a suffix. */
export function headerFields(
  names: readonly string[],
  formulaSafe: boolean,
  alwaysQuoted: ReadonlySet<number>,
): string[] {
  const [escaped, needsQuotes] = [ESCAPED_FORMULA, NEEDS_QUOTES].map((pattern) => new RegExp(pattern));
  const needsEscape = (name: string): boolean => formulaSafe && (isFormula(name) || escaped.test(name));
  const unique = new UniqueNames(names.filter((name) => !needsEscape(name)));
  return names
    .map((name) => (needsEscape(name) ? unique.claim(`'${name}`) : name))
    .map((name, index) =>
      alwaysQuoted.has(index) || needsQuotes.test(name) ? `"${name.replaceAll('"', '""')}"` : name,
    );
}
