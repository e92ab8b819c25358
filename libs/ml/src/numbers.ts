/** Sums of squares of larger values overflow, so they count as infinite. */
export const MAX_USABLE_MAGNITUDE = 1e100;

/** False for NaN, the infinities and sentinels such as the largest double. */
export const isUsable = (value: number): boolean => Math.abs(value) <= MAX_USABLE_MAGNITUDE;

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export const mean = (values: readonly number[]): number => sum(values) / values.length;

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** Mean and variance in one pass. Summing offsets from the first value keeps large, close values precise. */
export class Moments {
  count = 0;
  protected origin = 0;
  protected offsets = 0;
  protected squares = 0;

  add(value: number): void {
    if (this.count++ === 0) this.origin = value;
    const offset = value - this.origin;
    this.offsets += offset;
    this.squares += offset * offset;
  }

  get mean(): number {
    return this.count === 0 ? 0 : this.origin + this.offsets / this.count;
  }

  /** The sum of squared distances from the mean. */
  get sumOfSquares(): number {
    return this.count === 0 ? 0 : Math.max(0, this.squares - (this.offsets / this.count) * this.offsets);
  }

  get stddev(): number | null {
    return this.count < 2 ? null : Math.sqrt(this.sumOfSquares / (this.count - 1));
  }
}

/** Moments with the minimum and the maximum, for whole columns at a time. */
export class RangedMoments extends Moments {
  min = Infinity;
  max = -Infinity;

  /** Like `add` for each usable value of these rows, but faster: the sums stay in local variables. */
  addUsable(values: Float64Array, rows: Int32Array): void {
    let { count, origin, offsets, squares, min, max } = this;
    for (let index = 0; index < rows.length; index++) {
      const value = values[rows[index]];
      if (!isUsable(value)) continue;
      if (count++ === 0) origin = value;
      const offset = value - origin;
      offsets += offset;
      squares += offset * offset;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    Object.assign(this, { count, origin, offsets, squares, min, max });
  }
}
