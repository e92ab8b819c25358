import { addAt, addLanes, at8, mulAdd, sumOfLanes } from './common';

// Matrices are column-major. `bytes` is the length of a column, which has an even number of rows.

function columnAt(matrix: usize, bytes: usize, column: i32): usize {
  return matrix + usize(column) * bytes;
}

export function dot(left: usize, right: usize, bytes: usize): f64 {
  let total = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16)
    total = mulAdd(v128.load(left + at), v128.load(right + at), total);
  return sumOfLanes(total);
}

/**
 * Adds the sums of four columns from `first` on. Callers pad the group by repeating the last column; those
 * sums are dropped.
 */
function addFourSums(out: usize, first: i32, end: i32, a: v128, b: v128, c: v128, d: v128): void {
  addAt(at8(out, first), sumOfLanes(a));
  if (first + 1 < end) addAt(at8(out, first + 1), sumOfLanes(b));
  if (first + 2 < end) addAt(at8(out, first + 2), sumOfLanes(c));
  if (first + 3 < end) addAt(at8(out, first + 3), sumOfLanes(d));
}

/** `out[j] += vector · column j`, for the columns from `first` up to `end`. */
export function addColumnDots(
  matrix: usize,
  bytes: usize,
  vector: usize,
  first: i32,
  end: i32,
  out: usize,
): void {
  for (let column = first; column < end; column += 4) {
    const a = columnAt(matrix, bytes, column);
    const b = columnAt(matrix, bytes, min(column + 1, end - 1));
    const c = columnAt(matrix, bytes, min(column + 2, end - 1));
    const d = columnAt(matrix, bytes, min(column + 3, end - 1));
    let sumA = f64x2.splat(0),
      sumB = sumA,
      sumC = sumA,
      sumD = sumA;
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = v128.load(vector + at);
      sumA = mulAdd(value, v128.load(a + at), sumA);
      sumB = mulAdd(value, v128.load(b + at), sumB);
      sumC = mulAdd(value, v128.load(c + at), sumC);
      sumD = mulAdd(value, v128.load(d + at), sumD);
    }
    addFourSums(out, column, end, sumA, sumB, sumC, sumD);
  }
}

/** Like `addColumnDots`, for two vectors that are adjacent in memory. Each column is loaded once for both. */
export function addColumnDotsOfTwo(
  matrix: usize,
  bytes: usize,
  vectors: usize,
  first: i32,
  end: i32,
  out: usize,
  otherOut: usize,
): void {
  const other = vectors + bytes;
  for (let column = first; column < end; column += 4) {
    const a = columnAt(matrix, bytes, column);
    const b = columnAt(matrix, bytes, min(column + 1, end - 1));
    const c = columnAt(matrix, bytes, min(column + 2, end - 1));
    const d = columnAt(matrix, bytes, min(column + 3, end - 1));
    let sumA = f64x2.splat(0),
      sumB = sumA,
      sumC = sumA,
      sumD = sumA;
    let otherA = sumA,
      otherB = sumA,
      otherC = sumA,
      otherD = sumA;
    for (let at: usize = 0; at < bytes; at += 16) {
      const x = v128.load(vectors + at);
      const y = v128.load(other + at);
      let value = v128.load(a + at);
      sumA = mulAdd(x, value, sumA);
      otherA = mulAdd(y, value, otherA);
      value = v128.load(b + at);
      sumB = mulAdd(x, value, sumB);
      otherB = mulAdd(y, value, otherB);
      value = v128.load(c + at);
      sumC = mulAdd(x, value, sumC);
      otherC = mulAdd(y, value, otherC);
      value = v128.load(d + at);
      sumD = mulAdd(x, value, sumD);
      otherD = mulAdd(y, value, otherD);
    }
    addFourSums(out, column, end, sumA, sumB, sumC, sumD);
    addFourSums(otherOut, column, end, otherA, otherB, otherC, otherD);
  }
}

/** `out += factor × vector` */
export function addScaled(out: usize, vector: usize, bytes: usize, factor: f64): void {
  const by = f64x2.splat(factor);
  for (let at: usize = 0; at < bytes; at += 16) addLanes(out + at, f64x2.mul(by, v128.load(vector + at)));
}

/** `out += Σ factors[j] × column j`, for the first `end` columns. */
export function addColumnMix(matrix: usize, bytes: usize, factors: usize, end: i32, out: usize): void {
  let column = 0;
  for (; column + 4 <= end; column += 4) {
    const a = columnAt(matrix, bytes, column),
      b = a + bytes,
      c = b + bytes,
      d = c + bytes;
    const own = at8(factors, column);
    const byA = v128.load64_splat(own),
      byB = v128.load64_splat(own, 8),
      byC = v128.load64_splat(own, 16),
      byD = v128.load64_splat(own, 24);
    for (let at: usize = 0; at < bytes; at += 16) {
      const left = mulAdd(byA, v128.load(a + at), f64x2.mul(byB, v128.load(b + at)));
      addLanes(out + at, f64x2.add(left, mulAdd(byC, v128.load(c + at), f64x2.mul(byD, v128.load(d + at)))));
    }
  }
  for (; column < end; column++)
    addScaled(out, columnAt(matrix, bytes, column), bytes, load<f64>(at8(factors, column)));
}
