import { range } from '../numbers.js';
import { addScaled } from './vectors.js';

/**
 * An upper-triangular, row-major R with RᵀR = A. A column that depends linearly on earlier ones has a row of
 * zeros, and the solvers fix its weight at 0. Decomposition libraries reject such matrices or pivot their
 * columns.
 */
export class TriangularFactor {
  constructor(
    private readonly values: Float64Array,
    readonly size: number,
  ) {}

  /** Reads the upper triangle. A column is dependent when less than `tolerance` of its square is left. */
  static cholesky(matrix: Float64Array, size: number, tolerance: number): TriangularFactor {
    const values = new Float64Array(size * size);
    for (let row = 0; row < size; row++) {
      const diagonal = row * size + row;
      const length = size - row;
      values.set(matrix.subarray(diagonal, diagonal + length), diagonal);
      for (let above = row; above < diagonal; above += size) {
        if (values[above] !== 0) addScaled(values, diagonal, values, above, length, -values[above]);
      }
      const scale = values[diagonal] > tolerance * matrix[diagonal] ? 1 / Math.sqrt(values[diagonal]) : 0;
      for (let index = diagonal; index < diagonal + length; index++) values[index] *= scale;
    }
    return new TriangularFactor(values, size);
  }

  has(column: number): boolean {
    return this.values[column * this.size + column] !== 0;
  }

  get rank(): number {
    return range(this.size).filter((column) => this.has(column)).length;
  }

  /** The fraction of a column's norm that the earlier columns do not explain. */
  independence(column: number): number {
    const { values, size } = this;
    let squares = 0;
    for (let row = 0; row <= column; row++) squares += values[row * size + column] ** 2;
    return squares === 0 ? 0 : Math.abs(values[column * size + column]) / Math.sqrt(squares);
  }

  /** Solves Rᵀx = vector. */
  forward(vector: Float64Array): Float64Array {
    const { values, size } = this;
    const result = vector.slice();
    for (let row = 0; row < size; row++) {
      const diagonal = row * size + row;
      result[row] = values[diagonal] === 0 ? 0 : result[row] / values[diagonal];
      if (result[row] !== 0) addScaled(result, row + 1, values, diagonal + 1, size - row - 1, -result[row]);
    }
    return result;
  }

  /** Solves Rx = vector. */
  backward(vector: Float64Array): Float64Array {
    const { values, size } = this;
    const result = new Float64Array(size);
    for (let row = size - 1; row >= 0; row--) {
      if (!this.has(row)) continue;
      let rest = vector[row];
      for (let column = row + 1; column < size; column++)
        rest -= values[row * size + column] * result[column];
      result[row] = rest / values[row * size + row];
    }
    return result;
  }

  /** Solves Ax = vector. */
  solve(vector: Float64Array): Float64Array {
    return this.backward(this.forward(vector));
  }

  /** vectorᵀ A⁻¹ vector */
  inverseForm(vector: Float64Array): number {
    return this.forward(vector).reduce((total, value) => total + value * value, 0);
  }
}
