/** Encoded rows. Both matrices are column-major: column `j` starts at `j * rowCount`. */
export interface Batch {
  rowCount: number;
  /** The numeric features, imputed and standardised, unless the estimator takes raw numbers. */
  numbers: Float64Array;
  /** The categorical features. Code 0 is the reference category; code `c` is its one-hot term `c - 1`. */
  codes: Int32Array;
}

export interface TargetBatch extends Batch {
  /** The value to predict, or the index of its label. */
  target: Float64Array;
}

/** An iterable that yields the same items each time it is iterated. */
export type Replayable<T> = AsyncIterable<T>;

/** One numeric feature, or one category of a categorical one. Encoded, it is `(raw - center) / scale`. */
export interface Term {
  name: string;
  column: string;
  center: number;
  scale: number;
  /** The sample standard deviation of the raw term over the training rows. */
  deviation: number;
  /** For a category, its fraction of the training rows. */
  share?: number;
}

/** The shape of the batches. */
export interface Design {
  numericCount: number;
  /** The number of codes of each categorical feature. */
  categoryCounts: number[];
  /** The numeric features, then the one-hot terms of each categorical one. */
  terms: Term[];
  /** For each categorical feature, the term that its code 0 would have. */
  referenceTerms?: Term[];
}

/** Small enough for the CPU cache. Not a power of two, which would make columns evict each other. */
export const BATCH_ROWS = 1000;

export function emptyBatch(design: Design, rowCount: number): Batch {
  return {
    rowCount,
    numbers: new Float64Array(rowCount * design.numericCount),
    codes: new Int32Array(rowCount * design.categoryCounts.length),
  };
}
