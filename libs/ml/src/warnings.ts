import type { Warning } from '#contract';

/** Clients depend on these: add, never rename. */
export type WarningCode =
  | 'AMBIGUOUS_CATEGORY'
  | 'COLLINEAR_FEATURES'
  | 'COLUMNS_LEFT_OUT'
  | 'CONSTANT_TARGET'
  | 'EMPTY_CLUSTERS'
  | 'INFINITE_VALUES'
  | 'MISSING_TARGET'
  | 'MISSING_VALUES'
  | 'NEARLY_COLLINEAR_FEATURES'
  | 'NO_BETTER_THAN_BASELINE'
  | 'NO_STANDARD_ERRORS'
  | 'NOT_CONVERGED'
  | 'PARAMETER_IGNORED'
  | 'POOLED_CATEGORIES'
  | 'RARE_CLASSES'
  | 'ROWS_SAMPLED'
  | 'SEPARABLE_DATA'
  | 'TARGET_LEAK'
  | 'TASK_INFERRED'
  | 'TIME_BUDGET_REACHED'
  | 'UNSEEN_CATEGORY';

export const warning = (code: WarningCode, message: string): Warning => ({ code, message });

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
