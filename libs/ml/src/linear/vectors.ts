// Vector operations that have no WebAssembly kernel. Matrices are column-major with `rows` rows. Handling
// four columns at a time reuses each load of the vector and keeps four independent sums.

export function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

/** `out[at + j] += vector · column j`, for the columns from `first` up to `end`. */
export function addColumnDots(
  matrix: Float64Array,
  vector: Float64Array,
  first: number,
  end: number,
  out: Float64Array,
  at: number,
): void {
  const rows = vector.length;
  let column = first;
  for (; column + 4 <= end; column += 4) {
    const a = (column * rows) | 0;
    const b = (a + rows) | 0;
    const c = (b + rows) | 0;
    const d = (c + rows) | 0;
    let sumA = 0;
    let sumB = 0;
    let sumC = 0;
    let sumD = 0;
    for (let row = 0; row < rows; row++) {
      const value = vector[row];
      sumA += value * matrix[(a + row) | 0];
      sumB += value * matrix[(b + row) | 0];
      sumC += value * matrix[(c + row) | 0];
      sumD += value * matrix[(d + row) | 0];
    }
    out[at + column] += sumA;
    out[at + column + 1] += sumB;
    out[at + column + 2] += sumC;
    out[at + column + 3] += sumD;
  }
  for (; column < end; column++) {
    out[at + column] += dot(vector, matrix.subarray(column * rows, (column + 1) * rows));
  }
}

/** `out += Σ factors[at + j] × column j`, for the first `end` columns. */
export function addColumnMix(
  matrix: Float64Array,
  factors: Float64Array,
  at: number,
  end: number,
  out: Float64Array,
): void {
  const rows = out.length;
  let column = 0;
  for (; column + 4 <= end; column += 4) {
    const a = (column * rows) | 0;
    const b = (a + rows) | 0;
    const c = (b + rows) | 0;
    const d = (c + rows) | 0;
    const byA = factors[at + column];
    const byB = factors[at + column + 1];
    const byC = factors[at + column + 2];
    const byD = factors[at + column + 3];
    for (let row = 0; row < rows; row++) {
      out[row] +=
        byA * matrix[(a + row) | 0] +
        byB * matrix[(b + row) | 0] +
        (byC * matrix[(c + row) | 0] + byD * matrix[(d + row) | 0]);
    }
  }
  for (; column < end; column++) addScaled(out, 0, matrix, column * rows, rows, factors[at + column]);
}

/** `column j -= factors[j] × vector`, for the columns from `first` up to `end`. */
export function subtractOuter(
  matrix: Float64Array,
  vector: Float64Array,
  first: number,
  end: number,
  factors: Float64Array,
): void {
  const rows = vector.length;
  let column = first;
  for (; column + 4 <= end; column += 4) {
    const a = (column * rows) | 0;
    const b = (a + rows) | 0;
    const c = (b + rows) | 0;
    const d = (c + rows) | 0;
    const byA = factors[column];
    const byB = factors[column + 1];
    const byC = factors[column + 2];
    const byD = factors[column + 3];
    for (let row = 0; row < rows; row++) {
      const value = vector[row];
      matrix[(a + row) | 0] -= byA * value;
      matrix[(b + row) | 0] -= byB * value;
      matrix[(c + row) | 0] -= byC * value;
      matrix[(d + row) | 0] -= byD * value;
    }
  }
  for (; column < end; column++) addScaled(matrix, column * rows, vector, 0, rows, -factors[column]);
}

/** `out[at…] += factor × values[from…]`, for `length` elements. */
export function addScaled(
  out: Float64Array,
  at: number,
  values: Float64Array,
  from: number,
  length: number,
  factor: number,
): void {
  for (let index = 0; index < length; index++) out[(at + index) | 0] += factor * values[(from + index) | 0];
}
