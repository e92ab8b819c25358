export function at4(base: usize, index: i32): usize {
  return base + (usize(index) << 2);
}

export function at8(base: usize, index: i32): usize {
  return base + (usize(index) << 3);
}

export function at16(base: usize, index: i32): usize {
  return base + (usize(index) << 4);
}

export function addAt(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

export function addLanes(address: usize, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

export function sumOfLanes(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function mulAdd(left: v128, right: v128, total: v128): v128 {
  return f64x2.add(f64x2.mul(left, right), total);
}

/** Splits the indexes from `from` up to `to` evenly among the tasks, and returns where this task's range starts. */
export function rangeStart(task: i32, taskCount: i32, from: i32, to: i32): i32 {
  return from + i32((i64(to - from) * task) / taskCount);
}

/** Adding this to a double rounds it to an integer, which can be read from the low bits. */
export const ROUNDER: f64 = 6755399441055744.0;

function horner(total: v128, x: v128, coefficient: f64): v128 {
  return mulAdd(total, x, f64x2.splat(coefficient));
}

/** exp(x) of each SIMD lane, for x <= 0. Accurate to an ulp or two; results are clamped below at about 1e-307. */
export function expOfNegative(exponent: v128): v128 {
  const x = f64x2.pmax(exponent, f64x2.splat(-707));
  const shifted = mulAdd(x, f64x2.splat(1.4426950408889634), f64x2.splat(ROUNDER));
  const twos = f64x2.sub(shifted, f64x2.splat(ROUNDER));
  // ln 2 is split into high and low parts, so that the product with the high part is exact.
  const r = mulAdd(
    twos,
    f64x2.splat(-1.9082149292705877e-10),
    mulAdd(twos, f64x2.splat(-0.6931471803691238), x),
  );
  const square = f64x2.mul(r, r);
  // The even and odd terms of the Taylor series are summed separately, so that they can run in parallel.
  let even = horner(f64x2.splat(1.0 / 479001600), square, 1.0 / 3628800);
  let odd = horner(f64x2.splat(1.0 / 6227020800.0), square, 1.0 / 39916800);
  even = horner(horner(even, square, 1.0 / 40320), square, 1.0 / 720);
  odd = horner(horner(odd, square, 1.0 / 362880), square, 1.0 / 5040);
  even = horner(horner(even, square, 1.0 / 24), square, 0.5);
  odd = horner(horner(odd, square, 1.0 / 120), square, 1.0 / 6);
  const series = f64x2.add(f64x2.splat(1), mulAdd(mulAdd(odd, r, even), square, r));
  return i64x2.add(series, i64x2.shl(shifted, 52));
}

/** ln(1 + x) of each SIMD lane, for x from 0 to 1, computed as 2 atanh(x / (2 + x)). */
export function logOnePlus(x: v128): v128 {
  const s = f64x2.div(x, f64x2.add(x, f64x2.splat(2)));
  const square = f64x2.mul(s, s);
  const fourth = f64x2.mul(square, square);
  let even = horner(
    horner(horner(f64x2.splat(1.0 / 29), fourth, 1.0 / 25), fourth, 1.0 / 21),
    fourth,
    1.0 / 17,
  );
  let odd = horner(
    horner(horner(f64x2.splat(1.0 / 31), fourth, 1.0 / 27), fourth, 1.0 / 23),
    fourth,
    1.0 / 19,
  );
  even = horner(horner(horner(horner(even, fourth, 1.0 / 13), fourth, 1.0 / 9), fourth, 1.0 / 5), fourth, 1);
  odd = horner(
    horner(horner(horner(odd, fourth, 1.0 / 15), fourth, 1.0 / 11), fourth, 1.0 / 7),
    fourth,
    1.0 / 3,
  );
  return f64x2.mul(f64x2.add(s, s), mulAdd(odd, square, even));
}
