import { AssayError, type Column, quote, type Task } from '#contract';
import type { FrameColumn, FrameRequest, FrameSource } from '../frame.js';
import { isUsable, sum } from '../numbers.js';
import { asCategorical, valuesOf } from './frame-columns.js';
import { compareLabels, type Label, labelOf } from './labels.js';

export const MAX_CLASSES = 100;
const MAX_CLASSES_OF_SINGLE_ROWS = 20;

export interface Target {
  column: Column;
  request: FrameRequest;
  /** Sorted. Null for regression. */
  labels: Label[] | null;
  /** The number of rows that have a target: per class, or a single count for regression. */
  strata: number[];
  /** Returns values or label indexes. One that fails `isUsable` counts as missing. */
  decode(column: FrameColumn): Float64Array;
}

/** Reads the target column once, to learn its classes and how many rows have it. */
export async function scanTarget(source: FrameSource, column: Column, task: Task): Promise<Target> {
  const target = await (task === 'CLASSIFICATION' ? scanClasses(source, column) : scanValues(source, column));
  if (sum(target.strata) === 0) {
    throw new AssayError(
      'TOO_FEW_ROWS',
      `The target ${quote(column.name)} is missing in every row. Choose a column that has values.`,
    );
  }
  if (target.labels?.length === 1) {
    throw new AssayError(
      'SINGLE_CLASS',
      `The target ${quote(column.name)} has only one class, ${quote(String(target.labels[0]))}. ` +
        'Add rows of another class, or choose another target.',
    );
  }
  return target;
}

async function scanValues(source: FrameSource, column: Column): Promise<Target> {
  const request: FrameRequest = { name: column.name, kind: 'numeric' };
  let count = 0;
  for await (const frame of source.read([request])) {
    const values = valuesOf(frame.columns[0]);
    for (let row = 0; row < frame.rowCount; row++) if (isUsable(values[row])) count++;
  }
  return { column, request, labels: null, strata: [count], decode: valuesOf };
}

async function scanClasses(source: FrameSource, column: Column): Promise<Target> {
  const request: FrameRequest = { name: column.name, kind: 'categorical' };
  const counts = new Map<Label, number>();
  for await (const frame of source.read([request])) {
    const { codes, levels } = asCategorical(frame.columns[0]);
    const rowsOfLevel = new Int32Array(levels.length);
    for (let row = 0; row < frame.rowCount; row++) if (codes[row] >= 0) rowsOfLevel[codes[row]]++;
    rowsOfLevel.forEach((rows, code) => {
      const label = labelOf(levels[code], column.type);
      if (rows > 0 && label !== null) counts.set(label, (counts.get(label) ?? 0) + rows);
    });
    if (counts.size > MAX_CLASSES) throw tooManyClasses(column, `more than ${MAX_CLASSES} distinct values`);
  }
  const rowCount = sum(counts.values());
  if (counts.size > MAX_CLASSES_OF_SINGLE_ROWS && counts.size > rowCount / 2) {
    throw tooManyClasses(column, `${counts.size} distinct values in ${rowCount} rows`);
  }
  const classes = [...counts].sort(([left], [right]) => compareLabels(left, right, column.type));
  const labels = classes.map(([label]) => label);
  return {
    column,
    request,
    labels,
    strata: classes.map(([, rows]) => rows),
    decode: decoder(labels, column),
  };
}

function decoder(labels: readonly Label[], { type }: Column): Target['decode'] {
  const indexes = new Map<Label | null, number>(labels.map((label, index) => [label, index]));
  return (column) => {
    const { codes, levels } = asCategorical(column);
    const indexOfLevel = Float64Array.from(levels, (level) => indexes.get(labelOf(level, type)) ?? NaN);
    const target = new Float64Array(codes.length);
    for (let row = 0; row < codes.length; row++)
      target[row] = codes[row] < 0 ? NaN : indexOfLevel[codes[row]];
    return target;
  };
}

function tooManyClasses(column: Column, amount: string): AssayError {
  return new AssayError(
    'TOO_MANY_CLASSES',
    `The target ${quote(column.name)} has ${amount}: too many to be classes. ` +
      'Group its values, or, if it is a quantity, store it as numbers and use regression.',
  );
}
