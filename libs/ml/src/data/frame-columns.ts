import type { CategoricalColumn, FrameColumn } from '../frame.js';

export function valuesOf(column: FrameColumn): Float64Array {
  if (column.kind !== 'numeric') throw new Error('The source gave text where numbers were asked for.');
  return column.values;
}

export function asCategorical(column: FrameColumn): CategoricalColumn {
  if (column.kind !== 'categorical') throw new Error('The source gave numbers where text was asked for.');
  return column;
}
