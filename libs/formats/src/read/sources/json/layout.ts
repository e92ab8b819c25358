import type { Warning } from '#contract';
import type { RowKind } from './sniff-json.js';

export const EACH = Symbol('each child');
/** A child by its position, a member by its name, or every child. */
export type PathStep = number | string | typeof EACH;
export type Path = readonly PathStep[];

/** In column-oriented JSON, an array or object. It gives each row a value, several values, or its key. */
export interface ColumnSource {
  path: Path;
  gives: 'VALUE' | 'VALUES' | 'KEY';
}

/** The rows are the elements or members of each value at the path, or that value is itself a row. */
export interface PathLocation {
  in: 'PATH';
  path: Path;
  rows: 'ELEMENTS' | 'MEMBERS' | 'ITSELF';
  /** The positions of the members that are not rows. */
  skipped?: ReadonlySet<number>;
  /** Whether the file is several documents, each with that path. */
  isSequence?: boolean;
}

/** Where a file's rows are, and what each is. */
export interface JsonLayout {
  location:
    { in: 'SEQUENCE' | 'ARRAY' | 'ONE_OBJECT' } | PathLocation | { in: 'COLUMNS'; sources: ColumnSource[] };
  rowKind: RowKind;
  /**
   * For rows that are arrays: column names from elsewhere in the file, or whether the first row looks like a
   * header.
   */
  names?: string[];
  startsWithHeader?: boolean;
  /** Whether the key that a row is stored under becomes its first column. */
  hasKeyColumn?: boolean;
  warnings?: Warning[];
}
