import type { RowShape } from '../../grid/row-shape.js';
import type { Gutters } from './fixed-width.js';

export interface Dialect {
  /** Undefined for a table of one column, or of fixed width. A space stands for any run of spaces. */
  delimiter: string | undefined;
  quote: string | undefined;
  /** Whether a quote inside quotes is usually written \" (as Spark does) rather than "". */
  backslashEscapes: boolean;
  /** Whether spaces around unquoted fields are only padding. */
  isPadded: boolean;
  /** Whether each line is quoted as a whole, as a spreadsheet saves a file that it opened as one column. */
  wrapsLines?: boolean;
  /** For a table of fixed width. */
  gutters?: Gutters;
  /** Where only spaces separate columns: the table's first line. Titles above it, and comments, stay whole. */
  firstLine?: number;
  /** What a row looks like. It tells a quoted line break from two stray quotes. */
  shape?: RowShape;
}
