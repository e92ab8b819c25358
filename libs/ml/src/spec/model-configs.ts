import {
  type AlgorithmName,
  AssayError,
  autoAlgorithms,
  describeAlgorithm,
  hasTarget,
  type ParamName,
  type ParamsOf,
  paramTableOf,
  type Task,
  type TrainParams,
  type TrainSpec,
} from '#contract';
import type { Estimator } from '../estimators/estimator.js';
import { estimatorFor } from '../estimators/registry.js';
import { checkMetric } from '../metrics/selection-metric.js';
import { checkParams, withDefaults } from './parameters.js';
import { searchAxes, searchSettings } from './search-settings.js';

/** An algorithm with all its parameters: one candidate in model selection. */
export interface ModelConfig extends Pick<TrainSpec, 'classWeights'> {
  algorithm: AlgorithmName;
  task: Task;
  estimator: Estimator;
  params: ParamsOf<AlgorithmName>;
  seed: number;
  /** The estimator's memory limit. */
  memoryBytes: number;
}

/** Every configuration that the spec allows for this task, cheap algorithms first. Throws if there is none. */
export function modelConfigsFor(spec: TrainSpec, task: Task, memoryBytes: number): ModelConfig[] {
  checkOptions(spec, task);
  const { search, classWeights, validation } = spec;
  const { seed } = validation;
  const axes = search ? searchAxes(search, spec.params) : [];
  const searched = axes.flatMap(({ name, grid }) => grid.map((value) => ({ [name]: value })));
  const settings = search ? searchSettings(search, axes, seed) : [{}];
  return algorithmsFor(spec, task, searched).flatMap((algorithm) =>
    [...settings, ...extraSettings(spec, algorithm)].map((setting) => ({
      algorithm,
      task,
      estimator: estimatorFor(algorithm),
      params: withDefaults({ ...spec.params, ...setting }, paramTableOf(algorithm)) as ModelConfig['params'],
      classWeights,
      seed,
      memoryBytes,
    })),
  );
}

/** The settings that AUTO tries for an algorithm as well as its defaults. */
function extraSettings(spec: TrainSpec, algorithm: AlgorithmName): readonly TrainParams[] {
  if (spec.algorithm !== 'AUTO' || spec.search) return [];
  const isUnset = (name: string): boolean => spec.params?.[name as ParamName] === undefined;
  return (describeAlgorithm(algorithm).auto?.extraSettings ?? []).filter((setting) =>
    Object.keys(setting).every(isUnset),
  );
}

function checkOptions(spec: TrainSpec, task: Task): void {
  checkMetric(spec, task);
  if (spec.classWeights && task !== 'CLASSIFICATION') {
    throw new AssayError('INVALID_PARAMETER', `classWeights: ${task} has no classes. Omit it, or set task.`);
  }
  if (spec.search && !hasTarget(task)) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `search: ${task} has no target to score settings against. Omit it.`,
    );
  }
}

function algorithmsFor(spec: TrainSpec, task: Task, searched: readonly TrainParams[]): AlgorithmName[] {
  const available = spec.algorithm === 'AUTO' ? autoAlgorithms(task) : [spec.algorithm];
  const given = [spec.params ?? {}, ...searched].flatMap((params) => Object.entries(params));
  const names = [...new Set(given.flatMap(([name, value]) => (value === undefined ? [] : [name])))];
  const supporting = available.filter((algorithm) => names.every((name) => name in paramTableOf(algorithm)));
  if (supporting.length === 0 && available.length > 1) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `params: no algorithm for ${task} takes ${names.join(' with ')}. Omit some, or name an algorithm to see what it takes.`,
    );
  }
  return filterValid(supporting.length > 0 ? supporting : available, (algorithm) => {
    checkParams(spec.params, paramTableOf(algorithm), algorithm);
    for (const setting of searched) checkParams(setting, paramTableOf(algorithm), algorithm, 'search.params');
  });
}

/** The options that pass a check. If none does, the first error is thrown. */
export function filterValid<T>(options: readonly T[], check: (option: T) => unknown): T[] {
  const errors: AssayError[] = [];
  const passed = options.filter((option) => {
    try {
      check(option);
      return true;
    } catch (error) {
      if (!(error instanceof AssayError)) throw error;
      errors.push(error);
      return false;
    }
  });
  if (passed.length === 0) throw errors[0];
  return passed;
}
