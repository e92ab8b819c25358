import { addAt, addLanes, at16, at4, at8, ROUNDER, rangeStart } from './common';

// A cell is one bin's entry in a histogram: see trees/node-rows.ts. `columns` has 8 bytes per feature: the
// address of its bins, and the offset of its first cell.

function addToCell(cells: usize, cellSize: i32, bin: u8, pair: usize): void {
  const cell = at8(cells, cellSize * bin);
  const weight = load<f64>(pair, 8);
  addLanes(cell, f64x2.replace_lane(f64x2.splat(1), 1, weight));
  if (cellSize === 3) addAt(cell + 16, load<f64>(pair));
  else addAt(at8(cell + 16, i32(load<f64>(pair))), weight);
}

/**
 * Adds the gathered gradient pairs to one feature's cells. Its bins, `stride` apart, are gathered first so
 * that their loads overlap.
 */
export function addToCells(
  bins: usize,
  stride: usize,
  rows: usize,
  from: i32,
  to: i32,
  gathered: usize,
  gatheredBins: usize,
  cells: usize,
  cellSize: i32,
): void {
  for (let at = from; at < to; at++)
    store<u8>(gatheredBins + usize(at - from), load<u8>(bins + stride * load<u32>(at4(rows, at))));
  for (let at = 0; at < to - from; at++)
    addToCell(cells, cellSize, load<u8>(gatheredBins + usize(at)), at16(gathered, at));
}

/** Adds the gathered gradient pairs to the cells of this task's features. */
export function addByFeature(
  task: i32,
  taskCount: i32,
  columns: usize,
  featureCount: i32,
  rows: usize,
  from: i32,
  to: i32,
  gathered: usize,
  cells: usize,
  cellSize: i32,
): void {
  const end = rangeStart(task + 1, taskCount, 0, featureCount);
  for (let feature = rangeStart(task, taskCount, 0, featureCount); feature < end; feature++) {
    const entry = at8(columns, feature);
    const column = load<usize>(entry);
    const own = at8(cells, load<i32>(entry, 4));
    for (let at = from; at < to; at++)
      addToCell(own, cellSize, load<u8>(column + load<u32>(at4(rows, at))), at16(gathered, at - from));
  }
}

export function subtractCells(cells: usize, part: usize, length: i32): void {
  for (let at = 0; at < length; at += 2) addLanes(at8(cells, at), f64x2.neg(v128.load(at8(part, at))));
}

/** Sums the per-task histograms, in task order, over this task's range of cells. `length` is even. */
export function sumHistograms(
  task: i32,
  taskCount: i32,
  parts: usize,
  partBytes: usize,
  length: i32,
  cells: usize,
): void {
  const end = rangeStart(task + 1, taskCount, 0, length >> 1);
  for (let at = rangeStart(task, taskCount, 0, length >> 1); at < end; at++) {
    let total = v128.load(at16(parts, at));
    for (let part = 1; part < taskCount; part++)
      total = f64x2.add(total, v128.load(at16(parts + usize(part) * partBytes, at)));
    v128.store(at16(cells, at), total);
  }
}

// Row-wise histograms are quantised. A cell is two 64-bit integers, so that one SIMD add updates it: the
// value, and the count packed above the weight. Values are scaled below 2^47 and weights below 2^34, so that
// a block's sums cannot overflow.
const BLOCK_ROWS = 16384;
const COUNT_SHIFT: i64 = 49;
const GATHERED_ROWS = 2048;
/** 256 cells plus padding, so that the common bins of different features do not evict each other from the cache. */
const FEATURE_BYTES: usize = 4096 + 64;

function addPair(cell: usize, pair: v128): void {
  v128.store(cell, i64x2.add(v128.load(cell), pair));
}

function addFour(counters: usize, bins: usize, pair: v128): void {
  addPair(counters + (usize(load<u8>(bins)) << 4), pair);
  addPair(counters + FEATURE_BYTES + (usize(load<u8>(bins, 1)) << 4), pair);
  addPair(counters + 2 * FEATURE_BYTES + (usize(load<u8>(bins, 2)) << 4), pair);
  addPair(counters + 3 * FEATURE_BYTES + (usize(load<u8>(bins, 3)) << 4), pair);
}

/**
 * Handles eight features at a time, so that their counters stay in the L1 cache. A record is a row's gradient
 * pair, then its bins.
 */
function addRecords(records: usize, end: usize, recordBytes: usize, width: usize, counters: usize): void {
  for (let first: usize = 0; first < width; first += 8) {
    const own = counters + first * FEATURE_BYTES;
    if (first + 8 > width) {
      for (let record = records; record < end; record += recordBytes)
        addFour(own, record + 16 + first, v128.load(record));
      return;
    }
    for (let record = records; record < end; record += recordBytes) {
      const pair = v128.load(record);
      addFour(own, record + 16 + first, pair);
      addFour(own + 4 * FEATURE_BYTES, record + 20 + first, pair);
    }
  }
}

function flush(
  counters: usize,
  columns: usize,
  featureCount: i32,
  cells: usize,
  valueUnit: f64,
  weightUnit: f64,
): void {
  for (let feature = 0; feature < featureCount; feature++) {
    const end = at8(cells, load<i32>(at8(columns, feature + 1), 4));
    let counter = counters + usize(feature) * FEATURE_BYTES;
    for (let cell = at8(cells, load<i32>(at8(columns, feature), 4)); cell < end; cell += 24, counter += 16) {
      const both = load<u64>(counter, 8);
      addAt(cell, f64(i64(both >> COUNT_SHIFT)));
      addAt(cell + 8, f64(i64(both) & ((i64(1) << COUNT_SHIFT) - 1)) * weightUnit);
      addAt(cell + 16, f64(load<i64>(counter)) * valueUnit);
      v128.store(counter, i64x2.splat(0));
    }
  }
}

/**
 * Builds a histogram of this task's rows at the start of its part of `work`. `bins` is row-major, with
 * `stride` (a multiple of four) bins per row. `columns` has an extra entry that marks the end of the last
 * feature's cells.
 */
export function addByRow(
  task: i32,
  taskCount: i32,
  bins: usize,
  stride: usize,
  columns: usize,
  featureCount: i32,
  rows: usize,
  from: i32,
  to: i32,
  pairs: usize,
  valueScale: f64,
  weightScale: f64,
  work: usize,
  workBytes: usize,
  length: i32,
): void {
  const cells = work + usize(task) * workBytes;
  const counters = (at8(cells, length) + 63) & ~63;
  const records = counters + stride * FEATURE_BYTES;
  const recordBytes: usize = 16 + ((stride + 15) & ~15);
  const scales = f64x2.replace_lane(f64x2.splat(valueScale), 1, weightScale);
  const rounder = f64x2.splat(ROUNDER);
  const offset = i64x2.sub(i64x2.replace_lane(i64x2.splat(0), 1, i64(1) << COUNT_SHIFT), rounder);
  const end = rangeStart(task + 1, taskCount, from, to);
  memory.fill(cells, 0, usize(length) << 3);
  for (let at = rangeStart(task, taskCount, from, to), counted = 0; at < end;) {
    let record = records;
    for (const last = min(end, at + GATHERED_ROWS); at < last; at++, record += recordBytes) {
      const row = load<i32>(at4(rows, at));
      v128.store(
        record,
        i64x2.add(f64x2.add(f64x2.mul(v128.load(at16(pairs, row)), scales), rounder), offset),
      );
      const own = bins + usize(row) * stride;
      for (let byte: usize = 0; byte < stride; byte += 16)
        v128.store(record + byte, v128.load(own + byte), 16);
    }
    addRecords(records, record, recordBytes, usize(featureCount + 3) & ~3, counters);
    counted += GATHERED_ROWS;
    if (counted < BLOCK_ROWS && at < end) continue;
    flush(counters, columns, featureCount, cells, 1 / valueScale, 1 / weightScale);
    counted = 0;
  }
}
