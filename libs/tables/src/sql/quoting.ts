/** A name in SQL. Every name that a user chose goes through here. */
export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Text in SQL. A NUL character would end the statement, so it is spelt out. */
export function literal(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('\0') ? `(${quoted.replaceAll('\0', "' || chr(0) || '")})` : quoted;
}

export const literals = (texts: readonly string[]): string => `[${texts.map(literal).join(', ')}]`;

/** From text, since a bare numeral would be read as a DECIMAL first and rounded twice. */
export const double = (value: number): string => `CAST('${value}' AS DOUBLE)`;

/** A name as DuckDB compares it: it ignores the case of ASCII letters, and of no others. */
export const foldCase = (name: string): string => name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
