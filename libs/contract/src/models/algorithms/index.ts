// This folder imports no Zod schemas, so that importing it does not slow the CLI's start.
import type { Task } from '../task.js';
import type { AlgorithmDescriptor, Capabilities, ParamTable, ParamValue } from './descriptor.js';
import { mergeParams } from './merge-params.js';
import { ALGORITHMS } from './registry.js';
import { PREPROCESSING_PARAMS } from './shared-params.js';

export type * from './descriptor.js';
export { ALGORITHMS } from './registry.js';
export { AUTOMATIC, DEFAULT_THRESHOLD, MAX_TREE_BINS } from './shared-params.js';

/** Any `Algorithm` but AUTO. */
export type AlgorithmName = keyof typeof ALGORITHMS;
export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as AlgorithmName[];

type TableOf<Name extends AlgorithmName> = (typeof ALGORITHMS)[Name]['params'] & typeof PREPROCESSING_PARAMS;

/** The values of an algorithm's parameters, with the defaults filled in. */
export type ParamsOf<Name extends AlgorithmName> = Name extends unknown
  ? { -readonly [Key in keyof TableOf<Name>]: ParamValue<TableOf<Name>[Key]> }
  : never;

export type ParamName = { [Name in AlgorithmName]: keyof TableOf<Name> }[AlgorithmName];

/** The value of each parameter that any algorithm takes. */
export type AllParams = { [Key in ParamName]: Extract<ParamsOf<AlgorithmName>, Record<Key, unknown>>[Key] };

export const describeAlgorithm = (name: AlgorithmName): AlgorithmDescriptor => ALGORITHMS[name];

/** All the parameters that an algorithm takes, those of preprocessing included. */
export const paramTableOf = (name: AlgorithmName): ParamTable => ({
  ...ALGORITHMS[name].params,
  ...PREPROCESSING_PARAMS,
});

/** False for AUTO: what its model can do depends on the algorithm that it selects. */
export const supports = (name: AlgorithmName | 'AUTO', capability: keyof Capabilities): boolean =>
  name !== 'AUTO' && ALGORITHMS[name].capabilities[capability];

/** The algorithms that AUTO tries for a task, in order. */
export function autoAlgorithms(task: Task): AlgorithmName[] {
  const ranked = ALGORITHM_NAMES.flatMap((name) => {
    const { tasks, auto } = describeAlgorithm(name);
    return auto && tasks.includes(task) ? [{ name, rank: auto.rank }] : [];
  });
  return ranked.sort((left, right) => left.rank - right.rank).map(({ name }) => name);
}

/**
 * Every parameter, in the order of the fields in the published schemas, which have `treeCount` before the
 * other tree parameters.
 */
export const ALL_PARAMS: ParamTable = mergeParams([
  ALGORITHMS.LOGISTIC_REGRESSION.params,
  { treeCount: ALGORITHMS.RANDOM_FOREST.params.treeCount },
  ...Object.values(ALGORITHMS).map(({ params }) => params),
  PREPROCESSING_PARAMS,
]);
