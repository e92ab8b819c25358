import { literal, UniqueNames } from '#tables';

// These patterns mean the same to JavaScript and to DuckDB.
const FORMULA = '^[ \u00a0\u3000]*[-=+@\t\r\n－＝＋＠]';
const NUMBER = '^ *[-+]([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$';
// Also what another locale's spreadsheet splits at, and what some readers take for a comment.
const NEEDS_QUOTES = '^$|[",;#\t\r\n]';

const matches = (text: string, pattern: string): string => `regexp_matches(${text}, ${literal(pattern)})`;

/** SQL for text that a spreadsheet will not run. */
export const defusedSql = (text: string): string =>
  `if(${matches(text, FORMULA)} AND NOT ${matches(text, NUMBER)}, '''' || ${text}, ${text})`;

/** SQL for text as a CSV field. */
export const quotedSql = (text: string): string =>
  `if(${matches(text, NEEDS_QUOTES)}, '"' || replace(${text}, '"', '""') || '"', ${text})`;

/** Column names as CSV fields. A name that had to change gives way to one that did not. */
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
