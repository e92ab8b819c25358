// The loops that fill and read cells. Rows, pairs and cells are as in row-kernels.ts.

/** Adds the rows to one feature's cells, which begin at `start`. */
export function addValues(
  column: Uint8Array,
  rows: Int32Array,
  from: number,
  to: number,
  gathered: Float64Array,
  cells: Float64Array,
  start: number,
): void {
  for (let at = from, pair = 0; at < to; at++, pair += 2) {
    const cell = start + 3 * column[rows[at]];
    cells[cell] += 1;
    cells[cell + 1] += gathered[pair + 1];
    cells[cell + 2] += gathered[pair];
  }
}

/** The same for four features from `first` on. They share the loads, and their additions overlap in the processor. */
export function addValuesOfFour(
  columns: readonly Uint8Array[],
  starts: Int32Array,
  first: number,
  rows: Int32Array,
  from: number,
  to: number,
  gathered: Float64Array,
  cells: Float64Array,
): void {
  const columnA = columns[first];
  const columnB = columns[first + 1];
  const columnC = columns[first + 2];
  const columnD = columns[first + 3];
  const startA = starts[first];
  const startB = starts[first + 1];
  const startC = starts[first + 2];
  const startD = starts[first + 3];
  for (let at = from, pair = 0; at < to; at++, pair += 2) {
    const row = rows[at];
    const value = gathered[pair];
    const weight = gathered[pair + 1];
    const a = startA + 3 * columnA[row];
    const b = startB + 3 * columnB[row];
    const c = startC + 3 * columnC[row];
    const d = startD + 3 * columnD[row];
    cells[a] += 1;
    cells[a + 1] += weight;
    cells[a + 2] += value;
    cells[b] += 1;
    cells[b + 1] += weight;
    cells[b + 2] += value;
    cells[c] += 1;
    cells[c + 1] += weight;
    cells[c + 2] += value;
    cells[d] += 1;
    cells[d + 1] += weight;
    cells[d + 2] += value;
  }
}

export function addClasses(
  column: Uint8Array,
  rows: Int32Array,
  from: number,
  to: number,
  gathered: Float64Array,
  cells: Float64Array,
  start: number,
  cellSize: number,
): void {
  for (let at = from, pair = 0; at < to; at++, pair += 2) {
    const cell = start + cellSize * column[rows[at]];
    cells[cell] += 1;
    cells[cell + 1] += gathered[pair + 1];
    cells[cell + 2 + (gathered[pair] | 0)] += gathered[pair + 1];
  }
}

export function subtractCells(cells: Float64Array, part: Float64Array): void {
  for (let at = 0; at < cells.length; at++) cells[at] -= part[at];
}

/** Lists the bins that have rows, in order, and returns how many. */
export function listFilledBins(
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

/** The same, at a cost that follows the rows and not the bins. `marks` is eight words of zeros, and is left so. */
export function listBinsOfRows(
  column: Uint8Array,
  rows: Int32Array,
  from: number,
  to: number,
  marks: Int32Array,
  bins: Int32Array,
): number {
  for (let at = from; at < to; at++) {
    const bin = column[rows[at]];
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
