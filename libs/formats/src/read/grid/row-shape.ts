import { type CellKind, kindOf } from './cells.js';

/** The kind of value in each column of a table. TEXT stands for anything. */
export type RowShape = readonly CellKind[];

const MAX_CELLS = 4000;
const MIN_ROWS = 3;
const MIN_TYPED_FRACTION = 0.7;

export function shapeOf(rows: readonly (readonly string[])[], width: number): RowShape {
  const some = rows.slice(-Math.max(MIN_ROWS, Math.ceil(MAX_CELLS / width)));
  return Array.from({ length: width }, (_unused, column) => {
    const kinds = some.map((fields) => kindOf(fields[column])).filter((kind) => kind !== 'MISSING');
    const kind = kinds.findLast((one) => one !== 'TEXT');
    const count = kinds.filter((one) => one === kind).length;
    return kind && count >= MIN_TYPED_FRACTION * kinds.length ? kind : 'TEXT';
  });
}

export const typedCount = (shape: RowShape): number => shape.filter((kind) => kind !== 'TEXT').length;

/** Whether each field that has a typed column is missing, or of that type. */
export const fitsShape = (fields: readonly string[], shape: RowShape): boolean =>
  shape.every((kind, column) => kind === 'TEXT' || [kind, 'MISSING'].includes(kindOf(fields[column])));
