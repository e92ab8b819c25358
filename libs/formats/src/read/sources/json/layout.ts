import type { Warning } from '#contract';
import type { RowKind } from './sniff-json.js';

/** In column-oriented JSON, a member of the outer object. It gives each row a value, several values, or its key. */
export interface ColumnSource {
  member: number;
  gives: 'VALUE' | 'VALUES' | 'KEY';
}

/** Where a file's rows are, and what each is. */
export interface JsonLayout {
  location:
    | { in: 'SEQUENCE' | 'ARRAY' | 'ONE_OBJECT' }
    | { in: 'MEMBER'; member: number }
    | { in: 'COLUMNS'; sources: ColumnSource[] };
  rowKind: RowKind;
  /**
   * For rows that are arrays: column names from elsewhere in the file, or whether the first row looks like a
   * header.
   */
  names?: string[];
  startsWithHeader?: boolean;
  warning?: Warning;
}
