import { Random } from '../random.js';
import type { Frame, FrameColumn } from '../frame.js';
import type { RowSet } from './split.js';

const BLOCK_ROWS = 65_536;

export const allRows = (rowCount: number): RowSet => ({
  rowCount,
  within: (_start, length) => {
    const rows = new Int32Array(length);
    for (let row = 0; row < length; row++) rows[row] = row;
    return rows;
  },
});

/** A uniform sample of at most `maxRows` of the rows. It reads no data. */
export function subsampleRows(rows: RowSet, sourceRowCount: number, maxRows: number, seed: number): RowSet {
  if (rows.rowCount <= maxRows) return rows;
  const chosen = Float64Array.from(new Random(seed).sample(maxRows, rows.rowCount)).sort();
  for (let start = 0, passed = 0, next = 0; next < maxRows; start += BLOCK_ROWS) {
    const block = rows.within(start, Math.min(BLOCK_ROWS, sourceRowCount - start));
    for (; chosen[next] < passed + block.length; next++) chosen[next] = start + block[chosen[next] - passed];
    passed += block.length;
  }
  return {
    rowCount: maxRows,
    within: (start, length) =>
      Int32Array.from(
        chosen.filter((row) => row >= start && row < start + length),
        (row) => row - start,
      ),
  };
}

export async function* keepRows(frames: AsyncIterable<Frame>, rowSet: RowSet): AsyncGenerator<Frame> {
  let start = 0;
  for await (const frame of frames) {
    const rows = rowSet.within(start, frame.rowCount);
    start += frame.rowCount;
    if (rows.length > 0)
      yield { rowCount: rows.length, columns: frame.columns.map((one) => pick(one, rows)) };
  }
}

function pick(column: FrameColumn, rows: Int32Array): FrameColumn {
  if (column.kind === 'numeric') {
    const values = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) values[at] = column.values[rows[at]];
    return { kind: 'numeric', values };
  }
  const levels: string[] = [];
  const recoded = new Int32Array(column.levels.length).fill(-1);
  const codes = rows.map((row) => {
    const code = column.codes[row];
    if (code < 0) return code;
    if (recoded[code] < 0) recoded[code] = levels.push(column.levels[code]) - 1;
    return recoded[code];
  });
  return { kind: 'categorical', codes, levels };
}
