import { addAt, at8 } from './common';

// A complete tree is an array of 16-byte nodes in heap order, from index 1: a threshold, and its feature's
// offset in a tile. The leaves follow, with their value in place of a threshold. A tile is a column-major
// block of rows that fits the L1 cache.
const TILE_ROWS = 120;

function descend(tree: usize, node: usize, rows: usize): usize {
  const value = load<f64>(rows + load<u32>(tree + node, 8));
  return (node << 1) + (usize(value > load<f64>(tree + node)) << 4);
}

/**
 * Adds every tree's leaf values to the scores of one tile. All paths have the same length, so six rows
 * descend in lockstep.
 */
export function walkCompleteTrees(
  task: i32,
  trees: usize,
  treeCount: i32,
  depth: i32,
  numbers: usize,
  featureCount: i32,
  rowCount: i32,
  scores: usize,
  work: usize,
): void {
  const from = task * TILE_ROWS;
  const count = min(TILE_ROWS, rowCount - from);
  const tile = at8(work, from * featureCount);
  for (let feature = 0; feature < featureCount; feature++)
    memory.copy(at8(tile, feature * TILE_ROWS), at8(numbers, feature * rowCount + from), usize(count) << 3);
  const firstLeaf: usize = 16 << depth;
  for (let index = 0, tree = trees; index < treeCount; index++, tree += 2 * firstLeaf) {
    for (let row = 0; row < count; row += 6) {
      const rows = at8(tile, row);
      let a: usize = 16,
        b = a,
        c = a,
        d = a,
        e = a,
        f = a;
      while (a < firstLeaf) {
        a = descend(tree, a, rows);
        b = descend(tree, b, rows + 8);
        c = descend(tree, c, rows + 16);
        d = descend(tree, d, rows + 24);
        e = descend(tree, e, rows + 32);
        f = descend(tree, f, rows + 40);
      }
      const own = at8(scores, from + row);
      addAt(own, load<f64>(tree + a));
      addAt(own + 8, load<f64>(tree + b));
      addAt(own + 16, load<f64>(tree + c));
      addAt(own + 24, load<f64>(tree + d));
      addAt(own + 32, load<f64>(tree + e));
      addAt(own + 40, load<f64>(tree + f));
    }
  }
}
