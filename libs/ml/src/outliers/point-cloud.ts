import type { FrameSource } from '../frame.js';
import { isUsable, Moments } from '../numbers.js';
import { hasInfinity, rowReader } from './outlier-scores.js';

/** The rows with a finite value in every column, as points. */
export interface PointCloud {
  /** The points, row-major. */
  points: Float64Array;
  /** The row of each point. */
  rows: Int32Array;
  center: Float64Array;
  /** The values of a row, if one of them is infinite. */
  infiniteRow(row: number): Float64Array | undefined;
}

export async function readPoints(
  source: FrameSource,
  names: readonly string[],
  standardize: boolean,
): Promise<PointCloud> {
  const width = names.length;
  // Points fill the buffer from its start, and rows with an infinity from its end.
  const buffer = new Float64Array(source.rowCount * width);
  const rows = new Int32Array(source.rowCount);
  const infiniteAt = new Int32Array(source.rowCount).fill(-1);
  let [count, end, start] = [0, source.rowCount, 0];
  for await (const frame of source.read(names.map((name) => ({ name, kind: 'numeric' })))) {
    const read = rowReader(frame);
    for (let row = 0; row < frame.rowCount; row++) {
      const values = read(row);
      if (values.every(isUsable)) {
        buffer.set(values, count * width);
        rows[count++] = start + row;
      } else if (hasInfinity(values)) {
        infiniteAt[start + row] = --end;
        buffer.set(values, end * width);
      }
    }
    start += frame.rowCount;
  }
  const points = buffer.subarray(0, count * width);
  return {
    points,
    rows: rows.subarray(0, count),
    center: Float64Array.from(names, (_name, axis) => centerAxis(points, width, axis, standardize)),
    infiniteRow: (row) =>
      infiniteAt[row] < 0
        ? undefined
        : buffer.subarray(infiniteAt[row] * width, (infiniteAt[row] + 1) * width),
  };
}

/** Standardises one column if asked, and returns its mean afterwards. */
function centerAxis(points: Float64Array, width: number, axis: number, standardize: boolean): number {
  const moments = new Moments();
  for (let at = axis; at < points.length; at += width) moments.add(points[at]);
  const { mean, stddev } = moments;
  if (!standardize) return mean;
  for (let at = axis; at < points.length; at += width) points[at] = stddev ? (points[at] - mean) / stddev : 0;
  return 0;
}
