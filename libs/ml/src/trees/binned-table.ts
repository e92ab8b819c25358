import { MAX_TREE_BINS } from '#contract';
import type { Progress, TrainingData } from '../estimators/estimator.js';
import { Arena } from '../kernels/arena.js';
import { runInParallel, taskCountFor } from '../kernels/threads.js';
import { range } from '../numbers.js';
import { findBins } from './find-bins.js';
import type { Random } from '../random.js';

/** With more features, a node's counters would not stay in the cache. */
export const MAX_FEATURES_BY_ROW = 128;
const LIMITS = MAX_TREE_BINS + 1;
const MIN_VALUES_PER_TASK = 5000;
const TRANSPOSED_ROWS = 4096;

export interface BinnedFeature {
  /** The bin of each row. */
  column: Uint8Array;
  /**
   * The index of the bin for missing values, which is the last. It equals the number of other bins, none of
   * which is empty.
   */
  missingBin: number;
  /** The minimum and maximum training value in each bin. Empty for categorical features. */
  lows: Float64Array;
  highs: Float64Array;
  /** Null for numbers. A code that no training row has is in the missing bin. */
  binOfCode: Uint8Array | null;
}

/** The training rows with each value replaced by its bin. The columns and the target are allocated in an arena. */
export interface BinnedTable {
  rowCount: number;
  /** Numeric, then categorical. */
  features: BinnedFeature[];
  /** The features with rows in more than one bin. */
  varying: number[];
  target: Float64Array;
  /**
   * The row-major copy of the varying features' bins: its address, its stride, and each feature's first bin.
   * See `withBinsByRow`.
   */
  byRow?: { bins: number; stride: number; places: number[] };
}

/** One pass chooses the bins, from a sample of the rows. A second turns every value into a byte. */
export async function binTable(
  arena: Arena,
  data: TrainingData,
  maxBins: number,
  random: Random,
  onProgress: Progress,
): Promise<BinnedTable> {
  const { rowCount } = data;
  const { edges, codeCounts } = await findBins(data, maxBins, random);
  onProgress(0.5);
  const limits = arena.doubles(3 * LIMITS * edges.length);
  const numeric = edges.map((own, index) =>
    numericFeature(own, limits.subarray(3 * LIMITS * index), arena.bytes(rowCount)),
  );
  const categorical = codeCounts.map((counts) => categoricalFeature(counts, arena.bytes(rowCount)));
  const features = [...numeric, ...categorical];
  const columns = arena.copyOf(
    Int32Array.from(numeric.flatMap(({ column, missingBin }) => [column.byteOffset, missingBin])),
  );
  const target = arena.doubles(rowCount);
  let start = 0;
  for await (const { rowCount: length, numbers, codes, target: targets } of data.batches) {
    const staging = new Arena();
    const tasks = taskCountFor(numbers.length, MIN_VALUES_PER_TASK);
    runInParallel(
      'binNumbers',
      tasks,
      tasks,
      numeric.length,
      staging.copyOf(numbers),
      length,
      limits.byteOffset,
      columns,
      start,
    );
    staging.release();
    categorical.forEach(({ binOfCode, column }, index) => {
      for (let row = 0; row < length; row++) column[start + row] = binOfCode[codes[index * length + row]];
    });
    target.set(targets.subarray(0, length), start);
    start += length;
  }
  onProgress(1);
  const varies = ({ column }: BinnedFeature): boolean => column.some((bin) => bin !== column[0]);
  return { rowCount, features, target, varying: range(features.length).filter((at) => varies(features[at])) };
}

/** A power of two, so that a row spans as few cache lines as possible. */
export const rowStrideOf = (featureCount: number): number =>
  2 ** Math.ceil(Math.log2(Math.max(4, featureCount)));

/** Adds a row-major copy of the bins, so that reading all of a row's bins touches few cache lines. */
export function withBinsByRow(arena: Arena, table: BinnedTable): BinnedTable {
  const { rowCount, features, varying } = table;
  if (varying.length > MAX_FEATURES_BY_ROW || rowCount < TRANSPOSED_ROWS) return table;
  const stride = rowStrideOf(varying.length);
  const bins = arena.bytes(rowCount * stride).byteOffset;
  const columns = arena.copyOf(
    Int32Array.from(varying.flatMap((feature) => [features[feature].column.byteOffset, 0])),
  );
  const tasks = Math.ceil(rowCount / TRANSPOSED_ROWS);
  runInParallel('transposeBins', tasks, tasks, rowCount, columns, varying.length, bins, stride);
  const places = features.map((_feature, index) => bins + varying.indexOf(index));
  return { ...table, byRow: { bins, stride, places } };
}

/** Lays out the feature's limits as `binNumbers` takes them. */
function numericFeature(edges: readonly number[], limits: Float64Array, column: Uint8Array): BinnedFeature {
  const binCount = edges.length + 1;
  limits
    .fill(Infinity, 0, 2 * LIMITS)
    .fill(-Infinity, 2 * LIMITS, 3 * LIMITS)
    .set(edges);
  return {
    column,
    missingBin: binCount,
    lows: limits.subarray(LIMITS, LIMITS + binCount),
    highs: limits.subarray(2 * LIMITS, 2 * LIMITS + binCount),
    binOfCode: null,
  };
}

/** With more categories than bins, the rarest share the last. */
function categoricalFeature(
  counts: Int32Array,
  column: Uint8Array,
): BinnedFeature & { binOfCode: Uint8Array } {
  const seen = range(counts.length).filter((code) => counts[code] > 0);
  const missingBin = Math.min(seen.length, MAX_TREE_BINS);
  const binOfCode = new Uint8Array(counts.length).fill(missingBin);
  seen.sort((a, b) => counts[b] - counts[a]);
  seen.forEach((code, rank) => (binOfCode[code] = Math.min(rank, missingBin - 1)));
  const none = new Float64Array(0);
  return { column, missingBin, lows: none, highs: none, binOfCode };
}

/** In a node with less than this fraction of the rows, each row of a column is in a different cache line. */
const SPARSE_FRACTION = 1 / 16;

/**
 * The best stride for reading a feature's bins in a node of this size: 1 for its column, or that of the
 * row-major copy.
 */
export const strideFor = ({ byRow, rowCount }: BinnedTable, nodeRowCount: number): number =>
  byRow && nodeRowCount < rowCount * SPARSE_FRACTION ? byRow.stride : 1;

export const binsAt = ({ byRow, features }: BinnedTable, feature: number, stride: number): number =>
  byRow && stride > 1 ? byRow.places[feature] : features[feature].column.byteOffset;
