import type { Batch } from '../data/batch.js';
import { Arena } from './arena.js';
import { layoutOf } from './layout-cache.js';
import { runInParallel } from './threads.js';

/**
 * Below this, a plain loop is faster. So the API process, which predicts only a few rows at a time, never
 * loads the kernels.
 */
export const MIN_ROWS_FOR_KERNEL = 32;
const ROWS_PER_TASK = 256;
const SPLIT_WORDS = 6;

export const SPLIT_KIND = { missingLeft: 0, missingRight: 1, leftIfInSet: 2, rightIfEqual: 3 };

/** Trees, with nodes numbered as in trees/ensemble.ts. */
export interface FlatTrees {
  roots: Int32Array;
  leafValues: Float64Array;
  leafWidth: number;
  categorySets: Uint8Array;
  splitCount: number;
  /**
   * `slot` is the index among the numeric, or the categorical, features. `operand` is a threshold, a category
   * set's offset or a code.
   */
  describe(split: number): { slot: number; kind: number; operand: number; left: number; right: number };
}

/** For each output, the sum over the trees, in their order, of each row's leaf values. */
export function walkTrees(
  model: object,
  toFlatTrees: () => FlatTrees,
  outputCount: number,
  batch: Batch,
): Float64Array[] {
  const layout = layoutOf(model, (arena) => layOut(arena, toFlatTrees()));
  const { rowCount, numbers, codes } = batch;
  const tasks = Math.ceil(rowCount / ROWS_PER_TASK);
  const arena = new Arena();
  try {
    const scores = arena.doubles(outputCount * rowCount);
    const work = arena.reserve(12 * ROWS_PER_TASK * tasks).from;
    runInParallel(
      'walkTrees',
      tasks,
      ...layout,
      outputCount,
      arena.copyOf(numbers),
      arena.copyOf(codes),
      rowCount,
      scores.byteOffset,
      work,
    );
    return Array.from({ length: outputCount }, (_, output) =>
      scores.slice(output * rowCount, (output + 1) * rowCount),
    );
  } finally {
    arena.release();
  }
}

function layOut(arena: Arena, trees: FlatTrees): number[] {
  const { roots, leafValues, leafWidth, categorySets, splitCount } = trees;
  const words = arena.integers(SPLIT_WORDS * splitCount);
  const doubles = new Float64Array(words.buffer, words.byteOffset, words.length / 2);
  for (let split = 0, at = 0; split < splitCount; split++, at += SPLIT_WORDS) {
    const { slot, kind, operand, left, right } = trees.describe(split);
    doubles[at / 2] = operand;
    words[at + 2] = 4 * slot + kind;
    words[at + 3] = left;
    words[at + 4] = right;
  }
  return [
    words.byteOffset,
    arena.copyOf(categorySets),
    arena.copyOf(roots),
    roots.length,
    arena.copyOf(leafValues),
    leafWidth,
  ];
}
