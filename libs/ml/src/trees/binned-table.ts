import type { Progress, TrainingData } from '../estimators/estimator.js';
import { range } from '../numbers.js';
import { surveyBins } from './bin-survey.js';
import type { Draws } from './draws.js';

/** One more value of a byte is for missing. */
export const MAX_BINS = 255;

export interface BinnedFeature {
  /** The bin of each row. */
  column: Uint8Array;
  /** The last bin. It is also the number of the others, of which none is empty. */
  missingBin: number;
  /** The least and greatest training value in each bin. Empty for categories. */
  lows: Float64Array;
  highs: Float64Array;
  /** Null for numbers. A code that no training row has is in the missing bin. */
  binOfCode: Uint8Array | null;
}

export interface BinnedTable {
  rowCount: number;
  /** Numeric, then categorical. */
  features: BinnedFeature[];
  /** The features with rows in more than one bin. */
  varying: number[];
  target: Float64Array;
}

/** One pass chooses the bins, from a sample of the rows. A second turns every value into a byte. */
export async function binTable(
  data: TrainingData,
  maxBins: number,
  draws: Draws,
  onProgress: Progress,
): Promise<BinnedTable> {
  const { rowCount, design } = data;
  const { edges, codeCounts } = await surveyBins(data, maxBins, draws);
  onProgress(0.5);
  const features = [
    ...edges.map((ofFeature) => numericFeature(ofFeature.length + 1, rowCount)),
    ...codeCounts.map((counts) => categoricalFeature(counts, rowCount)),
  ];
  const paddedEdges = edges.map((ofFeature) => {
    const padded = new Float64Array(MAX_BINS).fill(Infinity);
    padded.set(ofFeature);
    return padded;
  });
  const target = new Float64Array(rowCount);
  let start = 0;
  for await (const { rowCount: length, numbers, codes, target: targets } of data.batches) {
    for (const [index, feature] of features.entries()) {
      const { binOfCode, column } = feature;
      const from = (binOfCode ? index - design.numericCount : index) * length;
      if (binOfCode)
        for (let row = 0; row < length; row++) column[start + row] = binOfCode[codes[from + row]];
      else binNumbers(numbers.subarray(from, from + length), paddedEdges[index], feature, start);
    }
    target.set(targets.subarray(0, length), start);
    start += length;
  }
  onProgress(1);
  const varies = ({ column }: BinnedFeature): boolean => column.some((bin) => bin !== column[0]);
  return { rowCount, features, target, varying: range(features.length).filter((at) => varies(features[at])) };
}

function numericFeature(binCount: number, rowCount: number): BinnedFeature {
  return {
    column: new Uint8Array(rowCount),
    missingBin: binCount,
    lows: new Float64Array(binCount).fill(Infinity),
    highs: new Float64Array(binCount).fill(-Infinity),
    binOfCode: null,
  };
}

/** With more categories than bins, the rarest share the last. */
function categoricalFeature(counts: Int32Array, rowCount: number): BinnedFeature {
  const seen = range(counts.length).filter((code) => counts[code] > 0);
  const missingBin = Math.min(seen.length, MAX_BINS);
  const binOfCode = new Uint8Array(counts.length).fill(missingBin);
  seen.sort((a, b) => counts[b] - counts[a]);
  seen.forEach((code, rank) => (binOfCode[code] = Math.min(rank, missingBin - 1)));
  const none = new Float64Array(0);
  return { column: new Uint8Array(rowCount), missingBin, lows: none, highs: none, binOfCode };
}

function binNumbers(values: Float64Array, edges: Float64Array, feature: BinnedFeature, start: number): void {
  const { column, lows, highs, missingBin } = feature;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let bin = missingBin;
    if (value === value) {
      // A binary search with no branch to mispredict.
      bin = 0;
      for (let step = 128; step > 0; step >>= 1) bin += step & -+(value > edges[bin + step - 1]);
      if (value < lows[bin]) lows[bin] = value;
      if (value > highs[bin]) highs[bin] = value;
    }
    column[start + row] = bin;
  }
}
