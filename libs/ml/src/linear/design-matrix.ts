import { AssayError } from '#contract';
import type { Batch, Design } from '../data/batch.js';
import { addColumnDots, addColumnMix } from './vectors.js';

const MAX_TERMS = 2000;

/**
 * A batch viewed as the design matrix X: a column of ones, the numbers, then the one-hot terms. Those are
 * never materialised, so the cost depends on the number of features, not of categories.
 */
export class DesignMatrix {
  readonly width: number;
  private readonly numericCount: number;
  /** For each categorical feature, the offset to add to a code above 0 to get its column. */
  readonly offsets: number[];

  static checkWidth({ terms }: Design): void {
    if (terms.length <= MAX_TERMS) return;
    throw new AssayError(
      'TOO_MANY_FEATURES',
      `The features make ${terms.length} terms, counting each category; a linear model takes up to ${MAX_TERMS}. ` +
        'Use fewer features, or lower params.maxCategories.',
    );
  }

  constructor({ numericCount, categoryCounts, terms }: Design) {
    this.width = terms.length + 1;
    this.numericCount = numericCount;
    let last = numericCount;
    this.offsets = categoryCounts.map((count) => (last += count - 1) - (count - 1));
  }

  /** `out = X × weights` */
  multiply(batch: Batch, weights: Float64Array, out: Float64Array): void {
    addColumnMix(batch.numbers, weights, 1, this.numericCount, out.fill(weights[0]));
    this.offsets.forEach((offset, feature) => {
      const codes = codesOf(batch, feature);
      for (let row = 0; row < codes.length; row++)
        if (codes[row] > 0) out[row] += weights[offset + codes[row]];
    });
  }

  /** `out[at…] += Xᵀ × vector` */
  addTransposed(batch: Batch, vector: Float64Array, out: Float64Array, at: number): void {
    let total = 0;
    for (let row = 0; row < vector.length; row++) total += vector[row];
    out[at] += total;
    this.addFrom(0, batch, vector, out, at);
  }

  /** Adds the upper triangle of `Xᵀ × diag(rowWeights) × X` to a row-major square matrix. */
  addGram(batch: Batch, rowWeights: Float64Array, out: Float64Array): void {
    const { rowCount, numbers } = batch;
    const { width, offsets } = this;
    this.addTransposed(batch, rowWeights, out, 0);
    const weighted = new Float64Array(rowCount);
    for (let column = 0; column < this.numericCount; column++) {
      const start = column * rowCount;
      for (let row = 0; row < rowCount; row++) weighted[row] = rowWeights[row] * numbers[start + row];
      this.addFrom(column, batch, weighted, out, (column + 1) * width);
    }
    for (let first = 0; first < offsets.length; first++) {
      const firstCodes = codesOf(batch, first);
      for (let second = first; second < offsets.length; second++) {
        const secondCodes = codesOf(batch, second);
        const corner = offsets[first] * width + offsets[second];
        for (let row = 0; row < rowCount; row++) {
          if (firstCodes[row] === 0 || secondCodes[row] === 0) continue;
          out[corner + firstCodes[row] * width + secondCodes[row]] += rowWeights[row];
        }
      }
    }
  }

  private addFrom(
    firstNumeric: number,
    batch: Batch,
    vector: Float64Array,
    out: Float64Array,
    at: number,
  ): void {
    addColumnDots(batch.numbers, vector, firstNumeric, this.numericCount, out, at + 1);
    for (let feature = 0; feature < this.offsets.length; feature++) {
      const codes = codesOf(batch, feature);
      const start = at + this.offsets[feature];
      for (let row = 0; row < codes.length; row++) if (codes[row] > 0) out[start + codes[row]] += vector[row];
    }
  }
}

function codesOf({ codes, rowCount }: Batch, feature: number): Int32Array {
  return codes.subarray(feature * rowCount, (feature + 1) * rowCount);
}

/** Copies the upper triangle of a square matrix to the lower one. */
export function mirror(matrix: Float64Array, size: number): Float64Array {
  for (let row = 1; row < size; row++) {
    for (let column = 0; column < row; column++) matrix[row * size + column] = matrix[column * size + row];
  }
  return matrix;
}
