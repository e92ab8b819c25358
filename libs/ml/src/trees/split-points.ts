import type { GrowthRules } from './growth-rules.js';

// The loops over a node's bins. They move the listed bins to the left side one by one, and score each split point.
//
// With side weights a and b (each with l2 added) and m = sum / (a + b), the score is (left sum - m * a)² / (a * b).
// It ranks splits as the usual gain does, but takes one division and subtracts no large squares from each other.

export interface SplitPoint {
  score: number;
  /** The position in the list of the last bin that goes left. */
  last: number;
  leftRowCount: number;
}

/**
 * Scans the split points for one output. `left` holds the sums that start on the left. Returns whether it
 * improved `best`.
 */
export function scanValues(
  cells: Float64Array,
  start: number,
  bins: Int32Array,
  length: number,
  left: Float64Array,
  total: Float64Array,
  rules: GrowthRules,
  best: SplitPoint,
): boolean {
  const { l2, minRowsPerLeaf } = rules;
  const maxRows = total[0] - minRowsPerLeaf;
  const minWeight = rules.minWeightPerLeaf + l2;
  const both = total[1] + 2 * l2;
  const mean = total[2] / both;
  let count = left[0];
  let weight = left[1] + l2;
  let sum = left[2];
  let top = best.score;
  let last = -1;
  let leftRowCount = 0;
  for (let at = 0; at < length; at++) {
    const cell = start + 3 * bins[at];
    count += cells[cell];
    weight += cells[cell + 1];
    sum += cells[cell + 2];
    if (count > maxRows) break;
    const excess = sum - mean * weight;
    const score = (excess * excess) / (weight * (both - weight));
    if (score > top && count >= minRowsPerLeaf && weight >= minWeight && both - weight >= minWeight) {
      top = score;
      last = at;
      leftRowCount = count;
    }
  }
  if (last < 0) return false;
  best.score = top;
  best.last = last;
  best.leftRowCount = leftRowCount;
  return true;
}

/**
 * Like `scanValues`, for several classes: the sum of their scores ranks splits as Gini impurity does. It
 * overwrites `left`.
 */
export function scanClasses(
  cells: Float64Array,
  start: number,
  bins: Int32Array,
  length: number,
  left: Float64Array,
  total: Float64Array,
  rules: GrowthRules,
  best: SplitPoint,
): boolean {
  const { minRowsPerLeaf, minWeightPerLeaf } = rules;
  const cellSize = total.length;
  let hasImproved = false;
  for (let at = 0; at < length; at++) {
    const cell = start + cellSize * bins[at];
    const count = (left[0] += cells[cell]);
    const weight = (left[1] += cells[cell + 1]);
    if (total[0] - count < minRowsPerLeaf) break;
    const fraction = weight / total[1];
    let squares = 0;
    for (let sum = 2; sum < cellSize; sum++) {
      const excess = (left[sum] += cells[cell + sum]) - fraction * total[sum];
      squares += excess * excess;
    }
    if (count < minRowsPerLeaf || weight < minWeightPerLeaf || total[1] - weight < minWeightPerLeaf) continue;
    const score = squares / (weight * (total[1] - weight));
    if (score > best.score) {
      best.score = score;
      best.last = at;
      best.leftRowCount = count;
      hasImproved = true;
    }
  }
  return hasImproved;
}

/** The gain of a split with this score: twice the decrease in loss. */
export function gainOf(score: number, total: Float64Array, l2: number): number {
  const both = total[1] + 2 * l2;
  return score * both - (l2 * total[2] * total[2]) / (both * (total[1] + l2));
}

/** An insertion sort: the lists are short, and those of categories are often nearly in order. */
export function sortBins(bins: Int32Array, length: number, keys: Float64Array): void {
  for (let next = 1; next < length; next++) {
    const bin = bins[next];
    let at = next;
    for (; at > 0 && keys[bins[at - 1]] > keys[bin]; at--) bins[at] = bins[at - 1];
    bins[at] = bin;
  }
}
