import { at16, at8, expOfNegative, rangeStart } from './common';

// These kernels write each row's gradient pair: its negative gradient and its hessian. A row's raw score is
// `base` plus its entry in `scores`. They handle two rows at a time, so the arrays must be padded to an even
// length.

export function squaredErrorPairs(
  task: i32,
  taskCount: i32,
  rowCount: i32,
  target: usize,
  scores: usize,
  base: f64,
  pairs: usize,
): void {
  const to = rangeStart(task + 1, taskCount, 0, rowCount);
  for (let row = rangeStart(task, taskCount, 0, rowCount); row < to; row++) {
    store<f64>(at16(pairs, row), load<f64>(at8(target, row)) - (base + load<f64>(at8(scores, row))));
    store<f64>(at16(pairs, row), 1, 8);
  }
}

export function logisticPairs(
  task: i32,
  taskCount: i32,
  rowCount: i32,
  target: usize,
  scores: usize,
  base: f64,
  pairs: usize,
  firstWeight: f64,
  lastWeight: f64,
): void {
  const one = f64x2.splat(1);
  const rowPairCount = (rowCount + 1) >> 1;
  const to = rangeStart(task + 1, taskCount, 0, rowPairCount);
  for (let rowPair = rangeStart(task, taskCount, 0, rowPairCount); rowPair < to; rowPair++) {
    const score = f64x2.add(f64x2.splat(base), v128.load(at16(scores, rowPair)));
    const label = v128.load(at16(target, rowPair));
    const odds = expOfNegative(f64x2.neg(f64x2.abs(score)));
    const largerProbability = f64x2.div(one, f64x2.add(one, odds));
    const smallerProbability = f64x2.mul(odds, largerProbability);
    const probability = v128.bitselect(
      largerProbability,
      smallerProbability,
      f64x2.ge(score, f64x2.splat(0)),
    );
    const weight = v128.bitselect(f64x2.splat(lastWeight), f64x2.splat(firstWeight), f64x2.eq(label, one));
    const gradient = f64x2.mul(weight, f64x2.sub(label, probability));
    const hessian = f64x2.mul(weight, f64x2.mul(largerProbability, smallerProbability));
    v128.store(at16(pairs, 2 * rowPair), f64x2.shuffle(gradient, hessian, 0, 2));
    v128.store(at16(pairs, 2 * rowPair), f64x2.shuffle(gradient, hessian, 1, 3), 16);
  }
}
