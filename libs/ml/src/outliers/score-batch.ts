import type { Batch } from '../data/batch.js';
import { MIN_ROWS_FOR_KERNEL, SPLIT_KIND, type FlatTrees, walkTrees } from '../kernels/walk-trees.js';
import { canBeCompleted, walkCompleteTrees } from './complete-trees.js';
import { type IsolationForest, isMissing, LEAF, scoreOfPaths, scoreRow } from './isolation-forest.js';

export function copyRow(numericCount: number, batch: Batch, row: number, into: Float64Array): void {
  for (let feature = 0; feature < into.length; feature++) {
    into[feature] =
      feature < numericCount
        ? batch.numbers[feature * batch.rowCount + row]
        : batch.codes[(feature - numericCount) * batch.rowCount + row];
  }
}

/**
 * Like `scoreRow` for each row, but in a kernel. Rows with a missing value take several paths, so they fall
 * back to `scoreRow`.
 */
export function scoreBatch(forest: IsolationForest, batch: Batch): Float64Array {
  const { rowCount, numbers, codes } = batch;
  const values = new Float64Array((numbers.length + codes.length) / Math.max(1, rowCount));
  const alone = (row: number): number => {
    copyRow(forest.numericCount, batch, row, values);
    return scoreRow(forest, values);
  };
  if (rowCount < MIN_ROWS_FOR_KERNEL) return new Float64Array(rowCount).map((_zero, row) => alone(row));
  const scores = canBeCompleted(forest, batch)
    ? walkCompleteTrees(forest, batch)
    : walkTrees(forest.roots, () => toFlatTrees(forest), 1, batch)[0];
  for (let start = 0; start < numbers.length; start += rowCount)
    for (let row = 0; row < rowCount; row++) if (isMissing(numbers[start + row])) scores[row] = NaN;
  for (let row = 0; row < rowCount; row++)
    scores[row] = isMissing(scores[row]) ? alone(row) : scoreOfPaths(forest, scores[row]);
  return scores;
}

/** Each node keeps its number, as a split and as a leaf. */
function toFlatTrees({ roots, features, numericCount, splits, lefts, lengths }: IsolationForest): FlatTrees {
  const numberOf = (node: number): number => (features[node] === LEAF ? ~node : node);
  return {
    roots: roots.map(numberOf),
    leafValues: lengths,
    leafWidth: 1,
    categorySets: new Uint8Array(0),
    splitCount: features.length,
    describe(node) {
      const isNumber = features[node] < numericCount;
      return {
        slot: isNumber ? features[node] : features[node] - numericCount,
        kind: isNumber ? SPLIT_KIND.missingLeft : SPLIT_KIND.rightIfEqual,
        operand: splits[node],
        left: numberOf(lefts[node]),
        right: numberOf(lefts[node] + 1),
      };
    },
  };
}
