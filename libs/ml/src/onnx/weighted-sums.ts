import type { Value } from './graph.js';
import type { Encoded } from './preprocessing.js';
import { doubles, type Tensor } from './tensor.js';

/**
 * A matrix with a column for each set of weights. A set has one weight per column of `numbers`, then one per
 * category from `firstCode` on. Category weights are looked up, so no one-hot columns are built.
 */
export function weightedSums(
  { graph, design, codes }: Encoded,
  numbers: Value,
  weightSets: readonly Float64Array[],
  firstCode: 0 | 1,
): Value {
  let next = 0;
  const takeRows = (rowCount: number, zeroRows: number): Tensor => {
    const table = new Float64Array(rowCount * weightSets.length);
    for (let row = zeroRows; row < rowCount; row++, next++) {
      weightSets.forEach((weights, set) => (table[row * weightSets.length + set] = weights[next]));
    }
    return doubles(table, [rowCount, weightSets.length]);
  };
  return codes.reduce(
    (sums, vector, slot) =>
      graph.op('Add', [sums, graph.gather(takeRows(design.categoryCounts[slot], firstCode), vector)]),
    graph.op('MatMul', [numbers, takeRows(design.numericCount + 1, 0)]),
  );
}
