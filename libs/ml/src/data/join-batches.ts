import { type Design, emptyBatch, type TargetBatch } from './batch.js';

export async function joinBatches(
  batches: AsyncIterable<TargetBatch>,
  design: Design,
  rowCount: number,
): Promise<TargetBatch> {
  const whole = { ...emptyBatch(design, rowCount), target: new Float64Array(rowCount) };
  let at = 0;
  for await (const batch of batches) {
    for (const matrix of ['numbers', 'codes', 'target'] as const) {
      for (let from = 0, to = at; from < batch[matrix].length; from += batch.rowCount, to += rowCount)
        whole[matrix].set(batch[matrix].subarray(from, from + batch.rowCount), to);
    }
    at += batch.rowCount;
  }
  return whole;
}

/** A view of one feature's values. The numeric features have the first slots. */
export function slotOf(
  batch: TargetBatch,
  { numericCount }: Design,
  slot: number,
): Float64Array | Int32Array {
  const [matrix, column] = slot < numericCount ? [batch.numbers, slot] : [batch.codes, slot - numericCount];
  return matrix.subarray(column * batch.rowCount, (column + 1) * batch.rowCount);
}
