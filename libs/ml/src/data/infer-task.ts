import { type Column, quote, type Task, type Warning } from '#contract';
import type { FrameSource } from '../frame.js';
import { isUsable } from '../numbers.js';
import { warning } from '../warnings.js';
import { valuesOf } from './frame-columns.js';

const MAX_NUMERIC_CLASSES = 10;
const MIN_ROWS_PER_CLASS = 5;

/** A numeric target is treated as classes when it has only a few distinct integers, and they repeat. */
export async function inferTask(
  source: FrameSource,
  target: Column,
): Promise<{ task: Task; warnings: Warning[] }> {
  const distinct = new Set<number>();
  let count = 0;
  for await (const frame of source.read([{ name: target.name, kind: 'numeric' }])) {
    for (const value of valuesOf(frame.columns[0])) {
      if (!isUsable(value)) continue;
      count++;
      distinct.add(value);
      if (!Number.isInteger(value) || distinct.size > MAX_NUMERIC_CLASSES) {
        return { task: 'REGRESSION', warnings: [] };
      }
    }
  }
  if (distinct.size <= 2) return { task: 'CLASSIFICATION', warnings: [] };
  if (count < MIN_ROWS_PER_CLASS * distinct.size) return { task: 'REGRESSION', warnings: [] };
  const message =
    `The target ${quote(target.name)} has only ${distinct.size} whole values, which were taken as classes. ` +
    'Set task to REGRESSION to treat it as a quantity.';
  return { task: 'CLASSIFICATION', warnings: [warning('TASK_INFERRED', message)] };
}
