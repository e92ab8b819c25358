import { valuesOf } from '../data/frame-columns.js';
import type { Frame } from '../frame.js';
import { isUsable } from '../numbers.js';

/** What a detector makes of consecutive rows. */
export interface Verdicts {
  flags: Uint8Array;
  /** NaN for a row that could not be judged. */
  scores: Float64Array;
  /** The positions of the columns that made a flagged row odd, the oddest first. */
  oddColumns(row: number): number[];
  /** For clustered rows: 1 for a core row. */
  isCore?: Uint8Array;
  /** For clustered rows: -1 for noise. */
  clusters?: Int32Array;
}

const SHARE_OF_ODDEST = 0.5;

/** The most blamed column, and those that come near it. */
export function mostBlamed(blame: Float64Array): number[] {
  let oddest = 0;
  for (let column = 1; column < blame.length; column++) if (blame[column] > blame[oddest]) oddest = column;
  const near: number[] = [];
  for (let column = 0; column < blame.length; column++)
    if (column === oddest || blame[column] > SHARE_OF_ODDEST * Math.abs(blame[oddest])) near.push(column);
  return near.sort((one, other) => blame[other] - blame[one] || one - other);
}

const isInfinite = (value: number): boolean => !isUsable(value) && !Number.isNaN(value);

export const hasInfinity = (row: Float64Array): boolean => row.some(isInfinite);

export const infiniteColumns = (row: Float64Array): number[] =>
  [...row.keys()].filter((column) => isInfinite(row[column]));

/** Each call overwrites the array that the last one gave. */
export function rowReader(frame: Frame): (row: number) => Float64Array {
  const columns = frame.columns.map(valuesOf);
  const values = new Float64Array(columns.length);
  return (row) => {
    for (let column = 0; column < columns.length; column++) values[column] = columns[column][row];
    return values;
  };
}
