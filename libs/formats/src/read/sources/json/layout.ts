import type { Warning } from '#contract';
import type { RowKind } from './sniff-json.js';

/** A member of the outer object that gives each row one value, or an array of them. */
export interface Strand {
  member: number;
  gives: 'VALUE' | 'VALUES' | 'KEY';
}

/** Where a file's rows are, and what each is. */
export interface Layout {
  place:
    | { in: 'SEQUENCE' | 'ARRAY' | 'ONE_OBJECT' }
    | { in: 'MEMBER'; member: number }
    | { in: 'STRANDS'; strands: Strand[] };
  rowKind: RowKind;
  /** For rows that are arrays: names from elsewhere in the file, or whether the first seems to be names. */
  names?: string[];
  startsWithHeader?: boolean;
  warning?: Warning;
}
