import { MAX_TREE_BINS } from '#contract';
import type { Arena } from '../kernels/arena.js';
import type { BinnedFeature, BinnedTable } from './binned-table.js';
import { type SplitPoint, gainOf, scanClasses, scanValues, sortBins } from './split-points.js';
import type { Random } from '../random.js';
import type { GrowthRules } from './growth-rules.js';
import { listBinsOfRows, listNonEmptyBins } from './non-empty-bins.js';
import type { Histograms } from './histograms.js';
import { COUNT, SCALAR_CELL, SUMS, WEIGHT } from './node-rows.js';

/** A gain below this fraction of the node's own score is rounding error. */
const MIN_RELATIVE_GAIN = 1e-20;

export interface SplitInfo {
  feature: number;
  gain: number;
  /**
   * For numeric features, the node's bins on each side of the split. `firstRight` is -1 if only missing
   * values go right.
   */
  lastLeft: number;
  firstRight: number;
  /**
   * For categorical features, the bins that go the opposite way to missing values and to categories absent
   * from the node.
   */
  listed: number[] | null;
  missingGoesLeft: boolean;
}

/** Finds the best split of a node. */
export class SplitFinder {
  private readonly candidates: Int32Array;
  /** One feature's cells, for a node with no histogram. All zeros between uses. */
  private readonly scratch: Float64Array;
  private readonly bins = new Int32Array(MAX_TREE_BINS + 1);
  private readonly ordered = new Int32Array(MAX_TREE_BINS + 1);
  private readonly keys = new Float64Array(MAX_TREE_BINS + 1);
  private readonly marks = new Int32Array(8);
  /** The totals of the rows outside the order of bins: missing values and rare categories. */
  private readonly unordered: Float64Array;
  private readonly left: Float64Array;
  private readonly splitPoint: SplitPoint = { score: -Infinity, last: 0, leftRowCount: 0 };
  private readonly best: SplitInfo = {
    feature: -1,
    gain: 0,
    lastLeft: 0,
    firstRight: 0,
    listed: null,
    missingGoesLeft: false,
  };

  constructor(
    arena: Arena,
    private readonly table: BinnedTable,
    private readonly rules: GrowthRules,
    private readonly histograms: Histograms,
    /** The cell of the whole node, which the caller fills before each search. */
    private readonly total: Float64Array,
  ) {
    this.candidates = Int32Array.from(table.varying);
    this.scratch = arena.doubles((MAX_TREE_BINS + 1) * total.length);
    this.unordered = new Float64Array(total.length);
    this.left = new Float64Array(total.length);
  }

  /** Restores the feature order, which earlier trees shuffled, so that a tree depends only on its own seed. */
  reset(): void {
    this.candidates.set(this.table.varying);
  }

  find(from: number, to: number, histogram: Float64Array | null, random: Random): SplitInfo | null {
    const { candidates, rules, total, best } = this;
    this.splitPoint.score = -Infinity;
    best.feature = -1;
    if (!histogram) this.histograms.gather(from, to);
    for (let at = 0; at < candidates.length && (at < rules.featuresPerSplit || best.feature < 0); at++) {
      const index = random.shuffleStep(candidates, at);
      const feature = this.table.features[index];
      const isBetter = histogram
        ? this.tryHistogram(feature, histogram, this.histograms.starts[index])
        : this.tryRows(index, from, to);
      if (isBetter) best.feature = index;
    }
    if (best.feature < 0) return null;
    const gain = gainOf(this.splitPoint.score, total, rules.l2);
    if (!rules.splitsUntilPure && !(gain > (MIN_RELATIVE_GAIN * total[SUMS] ** 2) / total[WEIGHT]))
      return null;
    const { feature, lastLeft, firstRight, listed, missingGoesLeft } = best;
    return { feature, gain, lastLeft, firstRight, listed, missingGoesLeft };
  }

  private tryHistogram(feature: BinnedFeature, cells: Float64Array, start: number): boolean {
    const length = listNonEmptyBins(cells, start, this.total.length, feature.missingBin + 1, this.bins);
    return this.tryBins(feature, cells, start, length);
  }

  private tryRows(index: number, from: number, to: number): boolean {
    const feature = this.table.features[index];
    const { scratch, bins } = this;
    const cellSize = this.total.length;
    this.histograms.add(index, from, to, scratch);
    const length =
      to - from < feature.missingBin
        ? listBinsOfRows(this.histograms.gatheredBins, to - from, this.marks, bins)
        : listNonEmptyBins(scratch, 0, cellSize, feature.missingBin + 1, bins);
    const isBetter = this.tryBins(feature, scratch, 0, length);
    for (let at = 0; at < length; at++) {
      const cell = bins[at] * cellSize;
      scratch[cell] = scratch[cell + 1] = scratch[cell + 2] = 0;
      for (let sum = SCALAR_CELL; sum < cellSize; sum++) scratch[cell + sum] = 0;
    }
    return isBetter;
  }

  private tryBins(feature: BinnedFeature, cells: Float64Array, start: number, length: number): boolean {
    if (length < 2) return false;
    for (let at = 0; at < this.unordered.length; at++) this.unordered[at] = 0;
    if (feature.binOfCode) return this.tryCategories(cells, start, length);
    const { bins, best, splitPoint } = this;
    if (bins[length - 1] === feature.missingBin) this.addToUnordered(cells, start, bins[--length]);
    if (!this.scanBothWays(cells, start, bins, length)) return false;
    best.lastLeft = bins[splitPoint.last];
    best.firstRight = splitPoint.last + 1 < length ? bins[splitPoint.last + 1] : -1;
    best.listed = null;
    return true;
  }

  /**
   * With one output, the best subset is a prefix of the categories sorted by mean. With more, each class's
   * order is tried.
   */
  private tryCategories(cells: Float64Array, start: number, filled: number): boolean {
    const { bins, ordered, keys, total, best, splitPoint, rules } = this;
    const cellSize = total.length;
    let length = 0;
    for (let at = 0; at < filled; at++) {
      if (cells[start + bins[at] * cellSize] >= rules.minRowsPerCategory) ordered[length++] = bins[at];
      else this.addToUnordered(cells, start, bins[at]);
    }
    let isBetter = false;
    for (let sum = SUMS; sum < cellSize; sum++) {
      if (cellSize > SCALAR_CELL && total[sum] === 0) continue;
      for (let at = 0; at < length; at++) {
        const cell = start + ordered[at] * cellSize;
        keys[ordered[at]] = cells[cell + sum] / (cells[cell + WEIGHT] + rules.l2);
      }
      sortBins(ordered, length, keys);
      if (!this.scanBothWays(cells, start, ordered, length)) continue;
      const end = best.missingGoesLeft ? length : splitPoint.last + 1;
      best.listed = [];
      for (let at = best.missingGoesLeft ? splitPoint.last + 1 : 0; at < end; at++)
        best.listed.push(ordered[at]);
      isBetter = true;
    }
    return isBetter;
  }

  /**
   * Tries missing values and rare categories on each side. If the node has none, at prediction they go to the
   * larger child.
   */
  private scanBothWays(cells: Float64Array, start: number, bins: Int32Array, length: number): boolean {
    const { left, unordered, total, rules, splitPoint, best } = this;
    const scan = total.length === SCALAR_CELL ? scanValues : scanClasses;
    for (let at = 0; at < left.length; at++) left[at] = 0;
    const isBetter = scan(cells, start, bins, length, left, total, rules, splitPoint);
    if (isBetter) best.missingGoesLeft = unordered[COUNT] === 0 && 2 * splitPoint.leftRowCount > total[COUNT];
    if (unordered[COUNT] === 0) return isBetter;
    for (let at = 0; at < left.length; at++) left[at] = unordered[at];
    if (!scan(cells, start, bins, length, left, total, rules, splitPoint)) return isBetter;
    best.missingGoesLeft = true;
    return true;
  }

  private addToUnordered(cells: Float64Array, start: number, bin: number): void {
    const { unordered } = this;
    for (let at = 0; at < unordered.length; at++) unordered[at] += cells[start + bin * unordered.length + at];
  }
}
