/** One record of a delimited file, or one row of a sheet. */
export interface GridRow {
  /** The line on which it starts, from 1. */
  line: number;
  fields: string[];
  /** The record as written. A sheet's rows have none. */
  text?: string;
  /** Set if its quotes are malformed. REPAIRED: stray quotes were kept as text. */
  quoting?: 'REPAIRED' | 'UNCLOSED';
}
