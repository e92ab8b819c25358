import { quoteAll, type Warning } from '#contract';
import type { Design } from '../data/batch.js';
import { warning } from '../warnings.js';
import { TriangularFactor } from './triangular-factor.js';

const GRAM_RANK_TOLERANCE = 1e-11;
/** A variance inflation of a million. */
const NEAR_COLLINEARITY_TOLERANCE = 1e-3;

export const factorGram = (gram: Float64Array, width: number): TriangularFactor =>
  TriangularFactor.cholesky(gram, width, GRAM_RANK_TOLERANCE);

/** `factor` is that of XᵀX, whose first column is the intercept. */
export function collinearityWarnings({ terms }: Design, factor: TriangularFactor): Warning[] {
  const namesWhere = (test: (column: number) => boolean): string[] =>
    terms.filter((_, index) => test(index + 1)).map(({ name }) => name);
  const dependent = namesWhere((column) => !factor.has(column));
  const nearly = namesWhere(
    (column) => factor.has(column) && factor.independence(column) < NEAR_COLLINEARITY_TOLERANCE,
  );
  const fix = 'Exclude such features, or set params.alpha to share the effect among them.';
  const warnings: Warning[] = [];
  if (dependent.length > 0) {
    const message = `Constant, or collinear with other features, and so given the coefficient 0: ${quoteAll(dependent)}.`;
    warnings.push(warning('COLLINEAR_FEATURES', `${message} ${fix}`));
  }
  if (nearly.length > 0) {
    const message = `Nearly collinear with other features, which makes coefficients unstable: ${quoteAll(nearly)}.`;
    warnings.push(warning('NEARLY_COLLINEAR_FEATURES', `${message} ${fix}`));
  }
  return warnings;
}
