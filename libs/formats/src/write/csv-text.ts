import { literal, UniqueNames } from '#tables';

// These patterns mean the same to JavaScript and to DuckDB.
const FORMULA = '^[ \u00a0\u3000]*[-=+@\t\r\n－＝＋＠]';
const NUMBER = '^ *[-+]([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$';
// This includes the delimiters of other locales, and `#`, which some readers treat as a comment.
const NEEDS_QUOTES = '^$|[",;#\t\r\n]';

const matches = (text: string, pattern: string): string => `regexp_matches(${text}, ${literal(pattern)})`;

/** SQL that escapes text that a spreadsheet would run as a formula (CSV injection). */
export const escapeFormulaSql = (text: string): string =>
  `if(${matches(text, FORMULA)} AND NOT ${matches(text, NUMBER)}, '''' || ${text}, ${text})`;

/** SQL for text as a CSV field. */
export const quotedSql = (text: string): string =>
  `if(${matches(text, NEEDS_QUOTES)}, '"' || replace(${text}, '"', '""') || '"', ${text})`;

/** Column names as CSV fields. If an escaped name collides with another, the escaped one gets a suffix. */
export function headerFields(names: readonly string[], formulaSafe: boolean): string[] {
  const [formula, number, needsQuotes] = [FORMULA, NUMBER, NEEDS_QUOTES].map(
    (pattern) => new RegExp(pattern),
  );
  const unique = new UniqueNames(names);
  return names
    .map((name) =>
      formulaSafe && formula.test(name) && !number.test(name) ? unique.claim(`'${name}`) : name,
    )
    .map((name) => (needsQuotes.test(name) ? `"${name.replaceAll('"', '""')}"` : name));
}
