/** Quotes a name for SQL. Every name that a user chose must go through here. */
export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Quotes text for SQL. A NUL character would end the statement, so it is written as chr(0). */
export function literal(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('\0') ? `(${quoted.replaceAll('\0', "' || chr(0) || '")})` : quoted;
}

export const literals = (texts: readonly string[]): string => `[${texts.map(literal).join(', ')}]`;

/** Cast from text, since DuckDB would read a bare number as a DECIMAL first and round it twice. */
export const double = (value: number): string => `CAST('${value}' AS DOUBLE)`;

export { foldCase } from '#contract';
