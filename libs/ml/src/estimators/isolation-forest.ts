import type { Design } from '../data/batch.js';
import { convertIsolationForest } from '../onnx/isolation-forest.js';
import type { IsolationForest } from '../outliers/isolation-forest.js';
import { growIsolationForest, type SampledRows } from '../outliers/grow-isolation-forest.js';
import { Random } from '../random.js';
import { copyRow, scoreBatch } from '../outliers/score-batch.js';
import { sortDoubles } from '../sort-doubles.js';
import type { EstimatorOf, Outputs, TrainingData } from './estimator.js';

const BYTES_PER_ROW = 20;
// A sampled row's index and two tree nodes. The nodes count twice, since trimming copies them.
const BYTES_PER_DRAW = 4 + 2 * 2 * 28;

export const isolationForest: EstimatorOf<'ISOLATION_FOREST', IsolationForest> = {
  takesRawNumbers: true,

  estimateBytes({ design, rowCount }, { treeCount, rowsPerTree }) {
    const draws = treeCount * Math.min(rowsPerTree, rowCount);
    return (
      rowCount * BYTES_PER_ROW + draws * BYTES_PER_DRAW + Math.min(draws, rowCount) * widthOf(design) * 8
    );
  },

  extraOutputs: () => ['outlier_score'],

  async fit(data, { treeCount, rowsPerTree, contamination }, onProgress) {
    const { rowCount } = data;
    const random = new Random(data.seed);
    const samples = Array.from({ length: treeCount }, () =>
      Int32Array.from(random.sample(Math.min(rowsPerTree, rowCount), rowCount)),
    );
    const forest = growIsolationForest(await collect(data, samples), samples, random);
    const scores = new Float64Array(rowCount);
    let done = 0;
    for await (const batch of data.batches) {
      scores.set(scoreBatch(forest, batch), done);
      onProgress((done += batch.rowCount) / rowCount);
    }
    // The number of rows above the interpolated percentile. The last factor absorbs rounding error in the product.
    const outlierCount = Math.ceil(contamination * (rowCount - 1) * (1 - 1e-12));
    const threshold = sortDoubles(scores.slice())[rowCount - 1 - outlierCount];
    const predictTraining = (from: number, to: number): Outputs =>
      outputsOf(scores.slice(from, to), threshold);
    return {
      state: { ...forest, threshold },
      predictTraining,
      intercepts: [],
      coefficients: [],
      warnings: [],
    };
  },

  predict: (forest, _design, batch) => outputsOf(scoreBatch(forest, batch), forest.threshold),

  toOnnx: convertIsolationForest,
};

function outputsOf(scores: Float64Array, threshold: number): Outputs {
  const predictions = scores.map((score) => Number(score > threshold));
  return { predictions, probabilities: null, extras: [scores] };
}

const widthOf = (design: Design): number => design.numericCount + design.categoryCounts.length;

/** Reads the sampled rows in one pass, and rewrites `samples` to index into them. */
async function collect(
  { design, rowCount, batches }: TrainingData,
  samples: Int32Array[],
): Promise<SampledRows> {
  const slots = new Int32Array(rowCount).fill(-1);
  let slotCount = 0;
  for (const rows of samples) {
    rows.forEach((row, at) => {
      if (slots[row] < 0) slots[row] = slotCount++;
      rows[at] = slots[row];
    });
  }
  const width = widthOf(design);
  const values = new Float64Array(slotCount * width);
  let start = 0;
  for await (const batch of batches) {
    for (let row = 0; row < batch.rowCount; row++) {
      const slot = slots[start + row];
      if (slot >= 0)
        copyRow(design.numericCount, batch, row, values.subarray(slot * width, (slot + 1) * width));
    }
    start += batch.rowCount;
  }
  return { values, width, numericCount: design.numericCount };
}
