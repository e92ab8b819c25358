import { valuesOf } from '../data/frame-columns.js';
import type { Frame } from '../frame.js';
import { isUsable } from '../numbers.js';

/** An outlier detector's results for consecutive rows. */
export interface OutlierScores {
  flags: Uint8Array;
  /** NaN for a row that could not be scored. */
  scores: Float64Array;
  /** The indexes of the columns that contributed most to a flagged row's score, largest first. */
  outlierColumns(row: number): number[];
  /** For clustered rows: 1 for a core row. */
  isCore?: Uint8Array;
  /** For clustered rows: -1 for noise. */
  clusters?: Int32Array;
}

const MIN_FRACTION_OF_TOP = 0.5;

/** The column with the largest attribution, and those close to it, largest first. */
export function topContributors(attributions: Float64Array): number[] {
  let top = 0;
  for (let column = 1; column < attributions.length; column++)
    if (attributions[column] > attributions[top]) top = column;
  const near: number[] = [];
  for (let column = 0; column < attributions.length; column++)
    if (column === top || attributions[column] > MIN_FRACTION_OF_TOP * Math.abs(attributions[top]))
      near.push(column);
  return near.sort((one, other) => attributions[other] - attributions[one] || one - other);
}

const isInfinite = (value: number): boolean => !isUsable(value) && !Number.isNaN(value);

export const hasInfinity = (row: Float64Array): boolean => row.some(isInfinite);

export const infiniteColumns = (row: Float64Array): number[] =>
  [...row.keys()].filter((column) => isInfinite(row[column]));

/** Returns a function that reads one row. It reuses one array, so each call overwrites the last result. */
export function rowReader(frame: Frame): (row: number) => Float64Array {
  const columns = frame.columns.map(valuesOf);
  const values = new Float64Array(columns.length);
  return (row) => {
    for (let column = 0; column < columns.length; column++) values[column] = columns[column][row];
    return values;
  };
}
