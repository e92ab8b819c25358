/** An expression in Spark SQL. */
export interface Term {
  sql: string;
  /** DuckDB's name for its type, if the SQL itself shows it. A list of unknown elements is `[]`. */
  type?: string;
  /** The value of a constant. */
  text?: string;
  /** Text that the SQL concatenated from parts of a user's value, in a format meant for DuckDB's cast. */
  isConcatenated?: boolean;
  /** The elements of a list literal. */
  items?: Term[];
  /** Its name, as a member of a struct. */
  alias?: string;
}

export const sparkName = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

export const sparkText = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

export const textTerm = (text: string): Term => ({ sql: sparkText(text), type: 'VARCHAR', text });

export const listOf = (terms: readonly Term[]): string => terms.map(({ sql }) => sql).join(', ');

export const isList = ({ type }: Term): boolean => type?.endsWith('[]') === true;

/** Within a list, a missing element sorts last in DuckDB and first in Spark. */
export const orderable = (term: Term): string =>
  isList(term) ? `transform(${term.sql}, item -> struct(item IS NULL, item))` : term.sql;
