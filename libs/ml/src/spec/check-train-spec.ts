import type { Column, TrainSpec, Validation } from '#contract';
import { testRowCount } from '../data/split-sizes.js';
import { candidateColumns } from './candidate-columns.js';
import { findTarget, possibleTasks } from './choose-task.js';
import { filterValid, modelConfigsFor } from './model-configs.js';

/** Rejects a spec that the schema and the row count show to be invalid, without reading any rows. */
export function checkTrainSpec(spec: TrainSpec, columns: readonly Column[], rowCount: number): void {
  const tasks = possibleTasks(spec, findTarget(spec, columns));
  candidateColumns(spec, columns);
  filterValid(tasks, (task) => modelConfigsFor(spec, task, Infinity));
  testRowCount(rowCount, validationOf(spec));
}

/** With no target there is nothing to test against, so no rows are held out unless asked for. */
export function validationOf({ target, validation }: TrainSpec): Validation {
  return target === undefined ? { ...validation, testFraction: validation.testFraction ?? 0 } : validation;
}
