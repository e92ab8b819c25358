import type { Progress, TrainingData } from '../estimators/estimator.js';
import { runShardedPass, sumShards } from './shards.js';

export interface CrossProducts {
  /** XᵀX. Only its upper triangle is valid. */
  gram: Float64Array;
  /** Xᵀy */
  moments: Float64Array;
  /** yᵀy */
  squares: number;
  /** y is the target minus this, its first value, so that a large offset loses no precision. */
  shift: number;
}

export async function crossProducts(
  { design, batches, rowCount }: TrainingData,
  onProgress?: Progress,
): Promise<CrossProducts> {
  const width = design.terms.length + 1;
  let shift = 0;
  const sums = sumShards(
    await runShardedPass(design, batches, {
      kernel: 'addCrossProducts',
      values: (_arena, first) => [(shift = first.target[0])],
      sumCount: 2 + width + width ** 2,
      workColumns: 4,
      onRows: (done) => onProgress?.(done / rowCount),
    }),
  );
  return { squares: sums[0], moments: sums.subarray(2, 2 + width), gram: sums.subarray(2 + width), shift };
}
