import { addColumnDots, addColumnDotsOfTwo, addColumnMix, dot } from './columns';
import { addAt, at4, at8, expOfNegative, logOnePlus } from './common';
import { codesOf, Lane, laneAt, offsetOf } from './shard';

// X is as in linear/design-matrix.ts. A lane's sums are two figures, a vector of `width`, and a square matrix of which
// only the upper triangle counts. Its work area is four columns.

function vectorOf(lane: Lane): usize {
  return at8(lane.sums, 2);
}

function gramOf(lane: Lane): usize {
  return at8(lane.sums, 2 + lane.width);
}

function addCategorical(lane: Lane, vector: usize, out: usize): void {
  for (let feature = 0, rowCount = lane.rowCount; feature < lane.categoricalCount; feature++) {
    const codes = codesOf(lane, feature);
    const own = at8(out, offsetOf(lane, feature));
    // Code 0 has no column. Putting that place back costs less than a branch for each row.
    const kept = load<f64>(own);
    for (let row = 0; row < rowCount; row++)
      addAt(at8(own, load<i32>(at4(codes, row))), load<f64>(at8(vector, row)));
    store<f64>(own, kept);
  }
}

/** `out += Xᵀ × vector` */
function addTransposed(lane: Lane, vector: usize, out: usize): void {
  let total: f64 = 0;
  for (let row = 0, rowCount = lane.rowCount; row < rowCount; row++) total += load<f64>(at8(vector, row));
  addAt(out, total);
  addColumnDots(lane.numbers, lane.bytes, vector, 0, lane.numericCount, out + 8);
  addCategorical(lane, vector, out);
}

/** Adds `Xᵀ × diag(rowWeights) × X`. It uses the last two work columns. */
function addGram(lane: Lane, rowWeights: usize): void {
  const bytes = lane.bytes,
    width = lane.width,
    rowCount = lane.rowCount,
    count = lane.numericCount;
  const gram = gramOf(lane);
  const weighted = lane.work + 2 * bytes;
  addTransposed(lane, rowWeights, gram);
  for (let column = 0; column < count; column += 2) {
    const taken = min(2, count - column);
    for (let one = 0; one < taken; one++) {
      const values = lane.numbers + usize(column + one) * bytes;
      const own = weighted + usize(one) * bytes;
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(own + at, f64x2.mul(v128.load(rowWeights + at), v128.load(values + at)));
      addCategorical(lane, own, at8(gram, (column + one + 1) * width));
    }
    const out = at8(gram, (column + 1) * width + 1);
    if (taken === 2) addColumnDotsOfTwo(lane.numbers, bytes, weighted, column, count, out, at8(out, width));
    else addColumnDots(lane.numbers, bytes, weighted, column, count, out);
  }
  const ignored = weighted;
  for (let first = 0; first < lane.categoricalCount; first++) {
    const firstCodes = codesOf(lane, first);
    for (let second = first; second < lane.categoricalCount; second++) {
      const secondCodes = codesOf(lane, second);
      const corner = at8(gram, offsetOf(lane, first) * width + offsetOf(lane, second));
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
export function addCrossProducts(task: i32, lanes: usize, shift: f64): void {
  const lane = laneAt(lanes, task);
  const ones = lane.work;
  memory.fill(ones, 0, lane.bytes);
  for (let row = 0; row < lane.rowCount; row++) {
    store<f64>(at8(ones, row), 1);
    addAt(at8(lane.target, row), -shift);
  }
  addAt(lane.sums, dot(lane.target, lane.target, lane.bytes));
  addTransposed(lane, lane.target, vectorOf(lane));
  addGram(lane, ones);
}

function multiply(lane: Lane, weights: usize, out: usize): void {
  const rowCount = lane.rowCount;
  for (let at: usize = 0; at < lane.bytes; at += 16) v128.store(out + at, v128.load64_splat(weights));
  addColumnMix(lane.numbers, lane.bytes, weights + 8, lane.numericCount, out);
  for (let feature = 0; feature < lane.categoricalCount; feature++) {
    const codes = codesOf(lane, feature);
    const own = at8(weights, offsetOf(lane, feature));
    for (let row = 0; row < rowCount; row++) {
      const code = load<i32>(at4(codes, row));
      addAt(at8(out, row), reinterpret<f64>(load<i64>(at8(own, code)) & -i64(code !== 0)));
    }
  }
}

/** For two classes, sums the log loss, the rows that get even odds or worse, the gradient, and if asked the Hessian. */
export function addLogisticTerms(
  task: i32,
  lanes: usize,
  weights: usize,
  firstWeight: f64,
  lastWeight: f64,
  withHessian: bool,
): void {
  const lane = laneAt(lanes, task);
  const bytes = lane.bytes;
  const errors = lane.work,
    curvatures = errors + bytes,
    losses = curvatures + bytes,
    margins = losses + bytes;
  const one = f64x2.splat(1),
    zero = f64x2.splat(0);
  multiply(lane, weights, margins);
  for (let at: usize = 0; at < bytes; at += 16) {
    const isLast = f64x2.eq(v128.load(lane.target + at), one);
    const sign = v128.bitselect(one, f64x2.neg(one), isLast);
    const weight = v128.bitselect(f64x2.splat(lastWeight), f64x2.splat(firstWeight), isLast);
    const margin = f64x2.mul(sign, v128.load(margins + at));
    const odds = expOfNegative(f64x2.neg(f64x2.abs(margin)));
    const likelier = f64x2.div(one, f64x2.add(one, odds));
    const rarer = f64x2.mul(odds, likelier);
    const missed = v128.bitselect(rarer, likelier, f64x2.gt(margin, zero));
    v128.store(margins + at, margin);
    v128.store(errors + at, f64x2.neg(f64x2.mul(f64x2.mul(sign, weight), missed)));
    v128.store(curvatures + at, f64x2.mul(weight, f64x2.mul(likelier, rarer)));
    v128.store(losses + at, f64x2.mul(weight, f64x2.sub(logOnePlus(odds), f64x2.pmin(margin, zero))));
  }
  let loss: f64 = 0;
  let misfits = 0;
  for (let row = 0, rowCount = lane.rowCount; row < rowCount; row++) {
    loss += load<f64>(at8(losses, row));
    misfits += i32(!(load<f64>(at8(margins, row)) > 0));
  }
  addAt(lane.sums, loss);
  addAt(lane.sums + 8, f64(misfits));
  addTransposed(lane, errors, vectorOf(lane));
  if (withHessian) addGram(lane, curvatures);
}
