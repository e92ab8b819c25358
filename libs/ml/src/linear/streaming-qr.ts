import { addColumnDots, dot, subtractOuter } from './vectors.js';
import { TriangularFactor } from './triangular-factor.js';

/**
 * Above the rounding error of an exactly dependent column, and below 1e-7, which the columns of NIST's Filip
 * problem reach.
 */
const RANK_TOLERANCE = 1e-9;

export interface ReducedProblem {
  factor: TriangularFactor;
  /** Qᵀy: the weights solve R × weights = projection. */
  projection: Float64Array;
  residualSquares: number;
}

/** The R of a QR decomposition of [X y], built a block of rows at a time by Householder reflections. */
export class StreamingQr {
  private readonly size: number;

  /** `width` is the number of columns of X. `upper` is the row-major R of the rows so far. */
  constructor(
    private readonly width: number,
    private readonly upper: Float64Array = new Float64Array((width + 1) ** 2),
  ) {
    this.size = width + 1;
  }

  /** Takes rows of [X y], column-major, and overwrites them. */
  absorb(block: Float64Array, rows: number): void {
    const { upper, size } = this;
    const factors = new Float64Array(size);
    for (let column = 0; column < size; column++) {
      const below = block.subarray(column * rows, (column + 1) * rows);
      const squares = dot(below, below);
      // After repeated reflections, a dependent column can be so small that its square underflows.
      if (squares < 1e-290) continue;
      const start = column * size;
      const diagonal = upper[start + column];
      const reflected = (diagonal > 0 ? -1 : 1) * Math.sqrt(diagonal * diagonal + squares);
      const head = diagonal - reflected;
      addColumnDots(block, below, column + 1, size, factors.fill(0), 0);
      for (let other = column + 1; other < size; other++) {
        factors[other] = (factors[other] + head * upper[start + other]) / (-reflected * head);
        upper[start + other] -= factors[other] * head;
      }
      subtractOuter(block, below, column + 1, size, factors);
      upper[start + column] = reflected;
    }
  }

  /** Drops each column that depends linearly on earlier ones, and returns the remaining problem. */
  reduce(): ReducedProblem {
    const { upper, size, width } = this;
    const whole = new TriangularFactor(upper, size);
    const values = new Float64Array(width * width);
    const projection = new Float64Array(width);
    for (let column = 0; column < width; column++) {
      const row = upper.subarray(column * size, (column + 1) * size);
      if (whole.independence(column) < RANK_TOLERANCE) {
        // Its row of R still holds information on later columns, so it is absorbed again without this column.
        const rest = row.slice().fill(0, 0, column + 1);
        row.fill(0);
        this.absorb(rest, 1);
      }
      values.set(row.subarray(0, width), column * width);
      projection[column] = row[width];
    }
    return {
      factor: new TriangularFactor(values, width),
      projection,
      residualSquares: upper[size * size - 1] ** 2,
    };
  }
}
