import { at8, rangeStart } from './common';

/** Per feature: 256 upper bin edges, padded with Infinity, then each bin's minimum, then each bin's maximum. */
const LIMITS_BYTES: usize = 3 * 2048;

function step(bin: usize, edges: usize, value: f64, size: usize): usize {
  return bin + (size & -usize(value > load<f64>(edges + bin + size - 8)));
}

function record(bin: usize, edges: usize, value: f64, missingBin: u32, out: usize): void {
  if (value < load<f64>(edges + bin, 2048)) store<f64>(edges + bin, value, 2048);
  if (value > load<f64>(edges + bin, 4096)) store<f64>(edges + bin, value, 4096);
  store<u8>(out, select<u32>(u32(bin >> 3), missingBin, value === value));
}

/**
 * Bins this task's features of a column-major batch. `columns` holds each feature's output address and
 * missing bin.
 */
export function binNumbers(
  task: i32,
  taskCount: i32,
  featureCount: i32,
  numbers: usize,
  rowCount: i32,
  limits: usize,
  columns: usize,
  firstRow: i32,
): void {
  const end = rangeStart(task + 1, taskCount, 0, featureCount);
  for (let feature = rangeStart(task, taskCount, 0, featureCount); feature < end; feature++) {
    const values = at8(numbers, feature * rowCount);
    const edges = limits + usize(feature) * LIMITS_BYTES;
    const column = load<usize>(at8(columns, feature)) + usize(firstRow);
    const missingBin = load<u32>(at8(columns, feature), 4);
    // Branchless binary searches over byte offsets. Four are interleaved to hide the latency of each step's load.
    for (let row = 0; row < rowCount; row += 4) {
      const second = min(row + 1, rowCount - 1),
        third = min(row + 2, rowCount - 1),
        fourth = min(row + 3, rowCount - 1);
      const w = load<f64>(at8(values, row)),
        x = load<f64>(at8(values, second)),
        y = load<f64>(at8(values, third)),
        z = load<f64>(at8(values, fourth));
      let a: usize = 0,
        b: usize = 0,
        c: usize = 0,
        d: usize = 0;
      for (let size: usize = 1024; size >= 8; size >>= 1) {
        a = step(a, edges, w, size);
        b = step(b, edges, x, size);
        c = step(c, edges, y, size);
        d = step(d, edges, z, size);
      }
      record(a, edges, w, missingBin, column + usize(row));
      record(b, edges, x, missingBin, column + usize(second));
      record(c, edges, y, missingBin, column + usize(third));
      record(d, edges, z, missingBin, column + usize(fourth));
    }
  }
}

/** Copies the bins of this task's rows into row-major order. `columns` holds an address in every 8 bytes. */
export function transposeBins(
  task: i32,
  taskCount: i32,
  rowCount: i32,
  columns: usize,
  featureCount: i32,
  out: usize,
  stride: usize,
): void {
  const from = rangeStart(task, taskCount, 0, rowCount);
  const to = rangeStart(task + 1, taskCount, 0, rowCount);
  for (let feature = 0; feature < featureCount; feature++) {
    const column = load<usize>(at8(columns, feature));
    for (let row = from; row < to; row++)
      store<u8>(out + usize(row) * stride + usize(feature), load<u8>(column + usize(row)));
  }
}
