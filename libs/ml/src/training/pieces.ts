import type { Column } from '#contract';

/**
 * One fit on one fold, which any worker can run from the spec and the table. Child jobs store it: do not
 * rename its keys or values.
 */
export interface FitPiece {
  /** Which folds: those of model selection (CHOICE), or those of the reported cross-validation. */
  purpose: 'CHOICE' | 'CROSS_VALIDATION';
  fold: number;
  /** An index into the spec's model configs, as `modelConfigsFor` lists them. */
  recipe: number;
  columns: readonly Column[];
}
