import type { Column, TrainSpec } from '#contract';
import { testRowCount } from '../data/split-sizes.js';
import { estimatorFor, resolveAlgorithm } from '../estimators/registry.js';
import { candidateColumns } from './candidate-columns.js';
import { findTarget, possibleTasks } from './choose-task.js';
import { checkParams, PREPROCESSING_PARAMS } from './parameters.js';

/** Refuses all that the schema and the row count already show to be wrong. */
export function checkTrainSpec(spec: TrainSpec, columns: readonly Column[], rowCount: number): void {
  const target = findTarget(spec, columns);
  const algorithms = possibleTasks(spec, target).map((task) => resolveAlgorithm(spec.algorithm, task));
  candidateColumns(spec, columns);
  const table = algorithms.reduce(
    (all, one) => ({ ...estimatorFor(one).params, ...all }),
    PREPROCESSING_PARAMS,
  );
  checkParams(spec.params, table, algorithms.length === 1 ? algorithms[0] : spec.algorithm);
  testRowCount(rowCount, spec.validation);
}
