import type { Batch } from '../data/batch.js';
import { Arena } from '../kernels/arena.js';
import { layoutOf } from '../kernels/layout-cache.js';
import { runInParallel } from '../kernels/threads.js';
import { type IsolationForest, LEAF } from './isolation-forest.js';

const TILE_ROWS = 120;
const MAX_DEPTH = 9;
const MAX_FEATURES = 200;

const depthOf = ({ sizes, roots }: IsolationForest): number => Math.ceil(Math.log2(sizes[roots[0]]));

/**
 * Shallow trees with only numeric splits can be padded to complete trees, which are several times faster to
 * traverse.
 */
export const canBeCompleted = (forest: IsolationForest, { codes }: Batch): boolean =>
  codes.length === 0 && forest.numericCount <= MAX_FEATURES && depthOf(forest) <= MAX_DEPTH;

/** The sum of each row's path lengths. A missing value goes left. */
export function walkCompleteTrees(forest: IsolationForest, { rowCount, numbers }: Batch): Float64Array {
  const layout = layoutOf(forest.lefts, (arena) => layOut(arena, forest));
  const tasks = Math.ceil(rowCount / TILE_ROWS);
  const arena = new Arena();
  try {
    const scores = arena.doubles(tasks * TILE_ROWS);
    const work = arena.reserve(8 * tasks * TILE_ROWS * forest.numericCount).from;
    runInParallel(
      'walkCompleteTrees',
      tasks,
      ...layout,
      arena.copyOf(numbers),
      forest.numericCount,
      rowCount,
      scores.byteOffset,
      work,
    );
    return scores.slice(0, rowCount);
  } finally {
    arena.release();
  }
}

function layOut(arena: Arena, forest: IsolationForest): number[] {
  const { roots, features, splits, lefts, lengths } = forest;
  const depth = depthOf(forest);
  const firstLeaf = 2 ** depth;
  const doubles = arena.doubles(4 * firstLeaf * roots.length);
  const words = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
  const position = (start: number, index: number, node: number): void => {
    const isLeaf = features[node] === LEAF;
    doubles[2 * (start + index)] = index >= firstLeaf ? lengths[node] : isLeaf ? Infinity : splits[node];
    if (index >= firstLeaf) return;
    // Under a leaf, every row goes left.
    position(start, 2 * index, isLeaf ? node : lefts[node]);
    if (isLeaf) return;
    words[4 * (start + index) + 2] = 8 * TILE_ROWS * features[node];
    position(start, 2 * index + 1, lefts[node] + 1);
  };
  roots.forEach((root, tree) => position(2 * firstLeaf * tree, 1, root));
  return [doubles.byteOffset, roots.length, depth];
}
