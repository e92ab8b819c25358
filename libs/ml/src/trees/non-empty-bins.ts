/** Lists the bins that have rows, in order, and returns how many. */
export function listNonEmptyBins(
  cells: Float64Array,
  start: number,
  cellSize: number,
  binCount: number,
  bins: Int32Array,
): number {
  let length = 0;
  for (let bin = 0; bin < binCount; bin++) {
    bins[length] = bin;
    length += +(cells[start + bin * cellSize] > 0);
  }
  return length;
}

const { clz32 } = Math;

/**
 * Like `listNonEmptyBins`, in time proportional to the rows, not the bins. `marks` must be eight zeros, and
 * is reset to that.
 */
export function listBinsOfRows(
  binsOfRows: Uint8Array,
  rowCount: number,
  marks: Int32Array,
  bins: Int32Array,
): number {
  for (let at = 0; at < rowCount; at++) {
    const bin = binsOfRows[at];
    marks[bin >> 5] |= 1 << (bin & 31);
  }
  let length = 0;
  for (let word = 0; word < 8; word++) {
    for (let bits = marks[word]; bits !== 0; bits &= bits - 1)
      bins[length++] = 32 * word + 31 - clz32(bits & -bits);
    marks[word] = 0;
  }
  return length;
}
