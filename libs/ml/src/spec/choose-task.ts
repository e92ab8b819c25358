import {
  AssayError,
  type Column,
  describeAlgorithm,
  findColumn,
  hasTarget,
  isNumeric,
  quote,
  type Task,
  type TrainSpec,
} from '#contract';

/** Null for a task that has none. */
export function findTarget(spec: TrainSpec, columns: readonly Column[]): Column | null {
  const task = requestedTask(spec);
  if (task && !hasTarget(task)) {
    if (spec.target === undefined) return null;
    throw new AssayError(
      'INVALID_REQUEST',
      `target: ${task} has no target. Omit it; to keep ${quote(spec.target)} out of the features, name it in exclude.`,
    );
  }
  if (spec.target === undefined) {
    throw new AssayError('INVALID_REQUEST', 'target: required. Name the column to predict.');
  }
  return findColumn(columns, spec.target, 'target');
}

function requestedTask(spec: TrainSpec): Task | undefined {
  const available = spec.algorithm === 'AUTO' ? undefined : describeAlgorithm(spec.algorithm).tasks;
  if (spec.task && available && !available.includes(spec.task)) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `task: ${spec.algorithm} does ${available.join(' or ')}; got ${spec.task}. Omit the task or the algorithm.`,
    );
  }
  return spec.task ?? (available?.length === 1 ? available[0] : undefined);
}

/** The tasks that the spec and the target's type allow. If there are several, the target's values decide. */
export function possibleTasks(spec: TrainSpec, target: Column | null): Task[] {
  const requested = requestedTask(spec);
  if (!target) return requested ? [requested] : [];
  const isQuantity = isNumeric(target.type) || target.type === 'BOOLEAN';
  if (requested === 'REGRESSION' && isQuantity) return [requested];
  if (requested === 'CLASSIFICATION' && target.type !== 'LIST') return [requested];
  if (!requested && isNumeric(target.type)) return ['REGRESSION', 'CLASSIFICATION'];
  if (!requested && (target.type === 'STRING' || target.type === 'BOOLEAN')) return ['CLASSIFICATION'];
  const fix =
    target.type === 'LIST'
      ? 'A list cannot be predicted: choose another column.'
      : 'Regression needs numbers: choose a numeric column, or use LOGISTIC_REGRESSION to predict its values as classes.';
  throw new AssayError('WRONG_COLUMN_TYPE', `target: ${quote(target.name)} is ${target.type}. ${fix}`);
}
