import type { Column } from '#contract';

/**
 * Missing is NaN. INTEGER, FLOAT and DECIMAL are doubles and may be infinite; BOOLEAN is 0 or 1;
 * DATE and TIMESTAMP are days since 1970; TIME is seconds.
 */
export interface NumericColumn {
  kind: 'numeric';
  values: Float64Array;
}

/** Any column but a LIST, as its text. Missing is code -1. The levels belong to one chunk, in any order. */
export interface CategoricalColumn {
  kind: 'categorical';
  codes: Int32Array;
  levels: readonly string[];
}

export type FrameColumn = NumericColumn | CategoricalColumn;

/** One chunk of a table, by column. Its reader may keep it, so a source never reuses the arrays. */
export interface Frame {
  rowCount: number;
  columns: FrameColumn[];
}

export interface FrameRequest {
  name: string;
  kind: FrameColumn['kind'];
}

export interface FrameSource {
  columns: readonly Column[];
  rowCount: number;
  /** The same rows in the same order on each call, with the columns in the order asked. */
  read(request: readonly FrameRequest[]): AsyncIterable<Frame>;
}
