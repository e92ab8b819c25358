// The loops over a node's rows, which are `rows[from]` to `rows[to - 1]`.
//
// A row's pair is two doubles. With one output they are the weighted value to fit and the weight (in boosting, the
// negative gradient and the hessian); with several, the class and the weight. `pairs` is indexed by row, and
// `gathered` by place in the node. A cell sums pairs: the number of rows, the weight, then one sum for each output.

export const [COUNT, WEIGHT, SUMS] = [0, 1, 2];
export const SCALAR_CELL = 3;

/** Copies the pairs into the node's order, so that each feature then reads them in sequence. */
export function gatherPairs(
  pairs: Float64Array,
  rows: Int32Array,
  from: number,
  to: number,
  gathered: Float64Array,
): void {
  for (let at = from, out = 0; at < to; at++, out += 2) {
    const pair = 2 * rows[at];
    gathered[out] = pairs[pair];
    gathered[out + 1] = pairs[pair + 1];
  }
}

export function sumPairs(
  pairs: Float64Array,
  rows: Int32Array,
  from: number,
  to: number,
  cell: Float64Array,
): void {
  let weight = 0;
  if (cell.length === SCALAR_CELL) {
    let sum = 0;
    for (let at = from; at < to; at++) {
      sum += pairs[2 * rows[at]];
      weight += pairs[2 * rows[at] + 1];
    }
    cell[2] = sum;
  } else {
    for (let at = 2; at < cell.length; at++) cell[at] = 0;
    for (let at = from; at < to; at++) {
      const pair = 2 * rows[at];
      cell[2 + (pairs[pair] | 0)] += pairs[pair + 1];
      weight += pairs[pair + 1];
    }
  }
  cell[0] = to - from;
  cell[1] = weight;
}

/** Moves the rows whose bin has a 1 in `goesLeft` to the front, in order, and returns where the others start. */
export function partitionRows(
  column: Uint8Array,
  goesLeft: Uint8Array,
  rows: Int32Array,
  from: number,
  to: number,
  spare: Int32Array,
): number {
  let left = from;
  let right = 0;
  for (let at = from; at < to; at++) {
    const row = rows[at];
    const isLeft = goesLeft[column[row]];
    rows[left] = row;
    spare[right] = row;
    left += isLeft;
    right += 1 - isLeft;
  }
  for (let at = 0; at < right; at++) rows[left + at] = spare[at];
  return left;
}

export function isUniform(values: Float64Array, rows: Int32Array, from: number, to: number): boolean {
  const first = values[rows[from]];
  for (let at = from + 1; at < to; at++) if (values[rows[at]] !== first) return false;
  return true;
}

export function addToRows(
  scores: Float64Array,
  rows: Int32Array,
  from: number,
  to: number,
  value: number,
): void {
  for (let at = from; at < to; at++) scores[rows[at]] += value;
}
