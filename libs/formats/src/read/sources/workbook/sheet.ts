import type { GridRow } from '../../grid/grid-row.js';

export interface SheetTab {
  name: string;
  isVisible: boolean;
}

export interface Cell {
  line: number;
  /** From 0. */
  column: number;
  text: string;
  /** Whether it is stored as text. */
  isText?: boolean;
  /** UNCACHED_FORMULA: a formula with no saved result. */
  kind: 'VALUE' | 'FORMULA' | 'UNCACHED_FORMULA';
}

/** Both ends are included. The value is in the first cell. */
export interface MergedRange {
  line: number;
  column: number;
  lastLine: number;
  lastColumn: number;
}

/** What the reader of each kind of workbook returns. Each cell is canonical text. */
export interface OpenSheet {
  sheet: string;
  /** Batches of the rows that have a value. Each call starts again from the top. */
  rows(): AsyncIterable<GridRow[]> | Iterable<GridRow[]>;
  mergedRanges(): Promise<MergedRange[]> | MergedRange[];
}

export function cellName({ line, column }: Pick<Cell, 'line' | 'column'>): string {
  let letters = '';
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1) {
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  }
  return `${letters}${line}`;
}

/** A is 0, and AA is 26. */
export function columnIndex(letters: string): number {
  let number = 0;
  for (let at = 0; at < letters.length; at++) number = number * 26 + (letters.charCodeAt(at) & 31);
  return number - 1;
}
