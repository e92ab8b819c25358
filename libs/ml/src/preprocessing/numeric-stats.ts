import type { Column } from '#contract';
import { valuesOf } from '../data/frame-columns.js';
import type { FrameColumn } from '../frame.js';
import { isUsable, RangedMoments } from '../numbers.js';
import type { NumericFeature } from './feature.js';

const SAMPLED_INTEGERS = 10_000;

/** Statistics of one numeric column over the training rows. */
export class NumericStats {
  readonly kind = 'numeric';
  missingCount = 0;
  infiniteCount = 0;
  private readonly moments = new RangedMoments();
  private readonly sample = new Set<number>();
  private sampledCount = 0;

  constructor(readonly column: Column) {}

  add(column: FrameColumn, rows: Int32Array): void {
    const values = valuesOf(column);
    const before = this.presentCount;
    this.moments.addUsable(values, rows);
    for (let index = 0; index < rows.length && this.presentCount - before < rows.length; index++) {
      if (Number.isNaN(values[rows[index]])) this.missingCount++;
      else if (!isUsable(values[rows[index]])) this.infiniteCount++;
    }
    if (this.column.type === 'INTEGER') this.addToSample(values, rows);
  }

  get min(): number {
    return this.moments.min;
  }

  get max(): number {
    return this.moments.max;
  }

  get presentCount(): number {
    return this.moments.count;
  }

  /** The fraction of values that are distinct, among the first rows. Integer columns only. */
  get distinctFraction(): number {
    return this.sampledCount === 0 ? 0 : this.sample.size / this.sampledCount;
  }

  toFeature(): NumericFeature {
    const { name, type } = this.column;
    // Imputed values equal the mean: they add to the row count, but not to the sum of squares.
    const rowCount = this.presentCount + this.missingCount + this.infiniteCount;
    const deviation = Math.sqrt(this.moments.sumOfSquares / Math.max(1, rowCount - 1));
    return { kind: 'numeric', name, type, mean: this.moments.mean, deviation };
  }

  private addToSample(values: Float64Array, rows: Int32Array): void {
    for (let index = 0; index < rows.length && this.sampledCount < SAMPLED_INTEGERS; index++) {
      if (Number.isNaN(values[rows[index]])) continue;
      this.sample.add(values[rows[index]]);
      this.sampledCount++;
    }
  }
}
