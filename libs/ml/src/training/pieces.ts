import type { Column } from '#contract';

/** One fit and its score, which any worker can repeat from the spec and the table. */
export interface FitPiece {
  /** Whose folds: those that candidates are compared on, or those of the reported cross-validation. */
  purpose: 'CHOICE' | 'CROSS_VALIDATION';
  fold: number;
  /** Its place among the spec's candidates. */
  recipe: number;
  columns: readonly Column[];
}
