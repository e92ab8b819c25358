import { addColumnDots, addColumnDotsOfTwo, addColumnMix, dot } from './columns';
import { addAt, at4, at8, expOfNegative, logOnePlus } from './common';
import { codesOf, Shard, shardAt, offsetOf } from './shard';

// X is the design matrix of linear/design-matrix.ts. A shard's sums are two scalars, a vector of length
// `width`, and a square matrix of which only the upper triangle is valid. Its work area is four columns.

function vectorOf(shard: Shard): usize {
  return at8(shard.sums, 2);
}

function gramOf(shard: Shard): usize {
  return at8(shard.sums, 2 + shard.width);
}

function addCategorical(shard: Shard, vector: usize, out: usize): void {
  for (let feature = 0, rowCount = shard.rowCount; feature < shard.categoricalCount; feature++) {
    const codes = codesOf(shard, feature);
    const own = at8(out, offsetOf(shard, feature));
    // Code 0 has no column, so it overwrites a neighbour. Restoring that afterwards is cheaper than a branch
    // per row.
    const kept = load<f64>(own);
    for (let row = 0; row < rowCount; row++)
      addAt(at8(own, load<i32>(at4(codes, row))), load<f64>(at8(vector, row)));
    store<f64>(own, kept);
  }
}

/** `out += Xᵀ × vector` */
function addTransposed(shard: Shard, vector: usize, out: usize): void {
  let total: f64 = 0;
  for (let row = 0, rowCount = shard.rowCount; row < rowCount; row++) total += load<f64>(at8(vector, row));
  addAt(out, total);
  addColumnDots(shard.numbers, shard.bytes, vector, 0, shard.numericCount, out + 8);
  addCategorical(shard, vector, out);
}

/** Adds `Xᵀ × diag(rowWeights) × X`. It uses the last two work columns. */
function addGram(shard: Shard, rowWeights: usize): void {
  const bytes = shard.bytes,
    width = shard.width,
    rowCount = shard.rowCount,
    count = shard.numericCount;
  const gram = gramOf(shard);
  const weighted = shard.work + 2 * bytes;
  addTransposed(shard, rowWeights, gram);
  for (let column = 0; column < count; column += 2) {
    const taken = min(2, count - column);
    for (let one = 0; one < taken; one++) {
      const values = shard.numbers + usize(column + one) * bytes;
      const own = weighted + usize(one) * bytes;
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(own + at, f64x2.mul(v128.load(rowWeights + at), v128.load(values + at)));
      addCategorical(shard, own, at8(gram, (column + one + 1) * width));
    }
    const out = at8(gram, (column + 1) * width + 1);
    if (taken === 2) addColumnDotsOfTwo(shard.numbers, bytes, weighted, column, count, out, at8(out, width));
    else addColumnDots(shard.numbers, bytes, weighted, column, count, out);
  }
  const ignored = weighted;
  for (let first = 0; first < shard.categoricalCount; first++) {
    const firstCodes = codesOf(shard, first);
    for (let second = first; second < shard.categoricalCount; second++) {
      const secondCodes = codesOf(shard, second);
      const corner = at8(gram, offsetOf(shard, first) * width + offsetOf(shard, second));
      for (let row = 0; row < rowCount; row++) {
        const a = load<i32>(at4(firstCodes, row));
        const b = load<i32>(at4(secondCodes, row));
        addAt(
          select<usize>(at8(corner, a * width + b), at8(ignored, row), a * b !== 0),
          load<f64>(at8(rowWeights, row)),
        );
      }
    }
  }
}

/** Sums yᵀy, Xᵀy and XᵀX, where y is the target less `shift`. */
export function addCrossProducts(task: i32, shards: usize, shift: f64): void {
  const shard = shardAt(shards, task);
  const ones = shard.work;
  memory.fill(ones, 0, shard.bytes);
  for (let row = 0; row < shard.rowCount; row++) {
    store<f64>(at8(ones, row), 1);
    addAt(at8(shard.target, row), -shift);
  }
  addAt(shard.sums, dot(shard.target, shard.target, shard.bytes));
  addTransposed(shard, shard.target, vectorOf(shard));
  addGram(shard, ones);
}

function multiply(shard: Shard, weights: usize, out: usize): void {
  const rowCount = shard.rowCount;
  for (let at: usize = 0; at < shard.bytes; at += 16) v128.store(out + at, v128.load64_splat(weights));
  addColumnMix(shard.numbers, shard.bytes, weights + 8, shard.numericCount, out);
  for (let feature = 0; feature < shard.categoricalCount; feature++) {
    const codes = codesOf(shard, feature);
    const own = at8(weights, offsetOf(shard, feature));
    for (let row = 0; row < rowCount; row++) {
      const code = load<i32>(at4(codes, row));
      addAt(at8(out, row), reinterpret<f64>(load<i64>(at8(own, code)) & -i64(code !== 0)));
    }
  }
}

/**
 * Binary logistic loss: sums the log loss, the count of rows whose own class gets at most 0.5, the gradient
 * and, optionally, the Hessian.
 */
export function addLogisticTerms(
  task: i32,
  shards: usize,
  weights: usize,
  firstWeight: f64,
  lastWeight: f64,
  withHessian: bool,
): void {
  const shard = shardAt(shards, task);
  const bytes = shard.bytes;
  const errors = shard.work,
    curvatures = errors + bytes,
    losses = curvatures + bytes,
    margins = losses + bytes;
  const one = f64x2.splat(1),
    zero = f64x2.splat(0);
  multiply(shard, weights, margins);
  for (let at: usize = 0; at < bytes; at += 16) {
    const isLast = f64x2.eq(v128.load(shard.target + at), one);
    const sign = v128.bitselect(one, f64x2.neg(one), isLast);
    const weight = v128.bitselect(f64x2.splat(lastWeight), f64x2.splat(firstWeight), isLast);
    const margin = f64x2.mul(sign, v128.load(margins + at));
    const odds = expOfNegative(f64x2.neg(f64x2.abs(margin)));
    const largerProbability = f64x2.div(one, f64x2.add(one, odds));
    const smallerProbability = f64x2.mul(odds, largerProbability);
    const missed = v128.bitselect(smallerProbability, largerProbability, f64x2.gt(margin, zero));
    v128.store(margins + at, margin);
    v128.store(errors + at, f64x2.neg(f64x2.mul(f64x2.mul(sign, weight), missed)));
    v128.store(curvatures + at, f64x2.mul(weight, f64x2.mul(largerProbability, smallerProbability)));
    v128.store(losses + at, f64x2.mul(weight, f64x2.sub(logOnePlus(odds), f64x2.pmin(margin, zero))));
  }
  let loss: f64 = 0;
  let misfits = 0;
  for (let row = 0, rowCount = shard.rowCount; row < rowCount; row++) {
    loss += load<f64>(at8(losses, row));
    misfits += i32(!(load<f64>(at8(margins, row)) > 0));
  }
  addAt(shard.sums, loss);
  addAt(shard.sums + 8, f64(misfits));
  addTransposed(shard, errors, vectorOf(shard));
  if (withHessian) addGram(shard, curvatures);
}
