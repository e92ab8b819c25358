import { addAt, at16, at4, at8, rangeStart } from './common';

// Loops over a node's rows, `rows[from]` to `rows[to - 1]`. trees/node-rows.ts defines gradient pairs and cells.

function pairOf(pairs: usize, rows: usize, at: i32): v128 {
  return v128.load(at16(pairs, load<i32>(at4(rows, at))));
}

/** Copies the pairs into the node's order, so that each feature then reads them in sequence. */
export function gatherPairs(pairs: usize, rows: usize, from: i32, to: i32, gathered: usize): void {
  for (let at = from; at < to; at++) v128.store(at16(gathered, at - from), pairOf(pairs, rows, at));
}

/** Sums the gradient pairs of this task's rows into `out[task]`. */
export function sumPairs(
  task: i32,
  taskCount: i32,
  pairs: usize,
  rows: usize,
  from: i32,
  to: i32,
  out: usize,
): void {
  const end = rangeStart(task + 1, taskCount, from, to);
  let total = f64x2.splat(0);
  for (let at = rangeStart(task, taskCount, from, to); at < end; at++)
    total = f64x2.add(total, pairOf(pairs, rows, at));
  v128.store(at16(out, task), total);
}

/** Like `sumPairs`, for the largest absolute values. */
export function largestPair(
  task: i32,
  taskCount: i32,
  pairs: usize,
  rows: usize,
  from: i32,
  to: i32,
  out: usize,
): void {
  const end = rangeStart(task + 1, taskCount, from, to);
  let largest = f64x2.splat(0);
  for (let at = rangeStart(task, taskCount, from, to); at < end; at++)
    largest = f64x2.pmax(largest, f64x2.abs(pairOf(pairs, rows, at)));
  v128.store(at16(out, task), largest);
}

/**
 * Partition, step 1: in this task's range of `spare`, writes left rows from the front and right rows from the
 * back.
 */
export function divideRows(
  task: i32,
  taskCount: i32,
  bins: usize,
  stride: usize,
  goesLeft: usize,
  rows: usize,
  from: i32,
  to: i32,
  spare: usize,
  leftCounts: usize,
): void {
  const start = rangeStart(task, taskCount, from, to);
  const end = rangeStart(task + 1, taskCount, from, to);
  let left = at4(spare, start);
  let right = at4(spare, end - 1);
  for (let at = start; at < end; at++) {
    const row = load<u32>(at4(rows, at));
    const step = usize(load<u8>(goesLeft + load<u8>(bins + stride * row))) << 2;
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right -= 4 - step;
  }
  store<i32>(at4(leftCounts, task), i32((left - spare) >> 2) - start);
}

/**
 * Partition, step 2: copies the rows back, left ones first and right ones from `middle` on, in their original
 * order.
 */
export function joinRows(
  task: i32,
  taskCount: i32,
  rows: usize,
  from: i32,
  middle: i32,
  to: i32,
  spare: usize,
  leftCounts: usize,
): void {
  const start = rangeStart(task, taskCount, from, to);
  const end = rangeStart(task + 1, taskCount, from, to);
  let leftBefore = 0;
  for (let other = 0; other < task; other++) leftBefore += load<i32>(at4(leftCounts, other));
  const leftCount = load<i32>(at4(leftCounts, task));
  const left = at4(rows, from + leftBefore);
  const right = at4(rows, middle + start - from - leftBefore);
  const rightCount = end - start - leftCount;
  let at = 0;
  for (; at + 4 <= leftCount; at += 4) v128.store(at4(left, at), v128.load(at4(spare, start + at)));
  for (; at < leftCount; at++) store<u32>(at4(left, at), load<u32>(at4(spare, start + at)));
  for (at = 0; at + 4 <= rightCount; at += 4) {
    const four = v128.load(at4(spare, end - 4 - at));
    v128.store(at4(right, at), i32x4.shuffle(four, four, 3, 2, 1, 0));
  }
  for (; at < rightCount; at++) store<u32>(at4(right, at), load<u32>(at4(spare, end - 1 - at)));
}

export function addToRows(
  task: i32,
  taskCount: i32,
  scores: usize,
  rows: usize,
  from: i32,
  to: i32,
  value: f64,
): void {
  const end = rangeStart(task + 1, taskCount, from, to);
  for (let at = rangeStart(task, taskCount, from, to); at < end; at++)
    addAt(at8(scores, load<i32>(at4(rows, at))), value);
}
