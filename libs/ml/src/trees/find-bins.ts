import type { Design } from '../data/batch.js';
import type { TrainingData } from '../estimators/estimator.js';
import { range } from '../numbers.js';
import { sortDoubles } from '../sort-doubles.js';
import { binEdges } from './bin-edges.js';
import type { Random } from '../random.js';

const SAMPLE = { maxRows: 50_000, minRows: 10_000, maxValues: 8_000_000 };

export function sampleSize({ numericCount }: Design, rowCount: number): number {
  const affordable = Math.max(SAMPLE.minRows, Math.floor(SAMPLE.maxValues / numericCount));
  return Math.min(rowCount, SAMPLE.maxRows, affordable);
}

/** The bin edges of each numeric feature, from a sample of the rows, and the row count of each category. */
export async function findBins(
  { design, rowCount, batches }: TrainingData,
  maxBins: number,
  random: Random,
): Promise<{ edges: number[][]; codeCounts: Int32Array[] }> {
  let wanted = sampleSize(design, rowCount);
  let unseen = rowCount;
  const samples = range(design.numericCount).map(() => new Sample(wanted));
  const codeCounts = design.categoryCounts.map((count) => new Int32Array(count));
  for await (const { rowCount: length, numbers, codes } of batches) {
    const rows: number[] = [];
    for (let row = 0; row < length; row++)
      if (random.fastInt(unseen--) < wanted - rows.length) rows.push(row);
    wanted -= rows.length;
    samples.forEach((sample, index) =>
      sample.add(numbers.subarray(index * length, (index + 1) * length), rows),
    );
    codeCounts.forEach((counts, index) => {
      for (let row = 0; row < length; row++) counts[codes[index * length + row]]++;
    });
  }
  return { edges: samples.map((sample) => binEdges(sample.sorted(), maxBins)), codeCounts };
}

/**
 * A sample of one column. It always includes the minimum and maximum, so that a rare flag is not mistaken for
 * a constant.
 */
class Sample {
  private readonly values: Float64Array;
  private length = 0;
  private min = Infinity;
  private max = -Infinity;

  constructor(size: number) {
    this.values = new Float64Array(size + 2);
  }

  add(column: Float64Array, chosen: readonly number[]): void {
    let { min, max } = this;
    for (let row = 0; row < column.length; row++) {
      if (column[row] < min) min = column[row];
      if (column[row] > max) max = column[row];
    }
    [this.min, this.max] = [min, max];
    for (const row of chosen) if (column[row] === column[row]) this.values[this.length++] = column[row];
  }

  sorted(): Float64Array {
    if (this.min > this.max) return new Float64Array(0);
    this.values.set([this.min, this.max], this.length);
    return sortDoubles(this.values.subarray(0, this.length + 2));
  }
}
