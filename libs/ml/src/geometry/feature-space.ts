import type { Batch, Design, Term } from '../data/batch.js';
import { DesignMatrix } from '../linear/design-matrix.js';

/**
 * The Euclidean space of k-means and PCA. Numbers are centred, and optionally standardised. Every category,
 * the reference one too, has a one-hot axis, so that all categories are equally far apart.
 */
export class FeatureSpace {
  readonly axes: Term[];
  /** The design matrix of embedded batches: a column of ones, then the axes. */
  readonly matrix: DesignMatrix;

  constructor(
    private readonly design: Design,
    private readonly standardize: boolean,
  ) {
    const { numericCount, categoryCounts, terms, referenceTerms = [] } = design;
    let next = numericCount;
    this.axes = [
      ...terms.slice(0, numericCount).map((term) => (standardize ? term : { ...term, scale: 1 })),
      ...categoryCounts.flatMap((count, slot) => [
        referenceTerms[slot],
        ...terms.slice(next, (next += count - 1)),
      ]),
    ];
    this.matrix = new DesignMatrix({
      numericCount,
      categoryCounts: categoryCounts.map((count) => count + 1),
      terms: this.axes,
    });
  }

  embed({ rowCount, numbers, codes }: Batch): Batch {
    const embedded = this.standardize ? numbers : numbers.slice();
    for (let axis = 0; axis < this.design.numericCount && !this.standardize; axis++) {
      const { scale } = this.design.terms[axis];
      for (let at = axis * rowCount; at < (axis + 1) * rowCount; at++) embedded[at] *= scale;
    }
    return { rowCount, numbers: embedded, codes: codes.map((code) => code + 1) };
  }

  /** Each point's squared distance from the origin. */
  squaredNorms({ rowCount, numbers }: Batch): Float64Array {
    const squaredNorms = new Float64Array(rowCount).fill(this.design.categoryCounts.length);
    for (let start = 0; start < numbers.length; start += rowCount)
      for (let row = 0; row < rowCount; row++)
        squaredNorms[row] += numbers[start + row] * numbers[start + row];
    return squaredNorms;
  }

  /** The sum of the axes' variances in the training rows. */
  get totalVariance(): number {
    return this.axes.reduce((total, { deviation, scale }) => total + (deviation / scale) ** 2, 0);
  }
}
