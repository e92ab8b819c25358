/** One record of a delimited file, or one row of a sheet. */
export interface GridRow {
  /** The line on which it starts, from 1. */
  line: number;
  fields: string[];
  /** The record as written. A sheet's rows have none. */
  text?: string;
  /** The positions of the fields that were in quotes. */
  quotedFields?: number[];
  /** In a sheet: the positions of the cells that hold text such as `1.200`, and not a number. */
  dottedTextFields?: number[];
  /** Whether a quoted field has lines that could each be a row. */
  holdsRows?: boolean;
  /** Set if its quotes are malformed. REPAIRED: stray quotes were kept as text. */
  quoting?: 'REPAIRED' | 'UNCLOSED';
}
