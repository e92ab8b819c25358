import type { Arena } from '../kernels/arena.js';
import type { RunTasks } from '../kernels/threads.js';
import type { BinnedTable } from './binned-table.js';
import { Random } from '../random.js';
import type { Tree } from './ensemble.js';
import { Grower } from './grower.js';
import type { GrowthRules } from './growth-rules.js';

/** All that a thread needs to grow any tree of a forest. */
export interface Planting {
  table: BinnedTable;
  rules: GrowthRules;
  /** Each tree samples this share of the rows, with replacement. Null gives it every row once. */
  rowFraction: number | null;
  classWeights: Float64Array | null;
  center: number;
  /** One for each tree. */
  seeds: number[];
  /** How many trees have been begun, in memory that the threads share. */
  begun: Int32Array;
}

/** Grows trees that no thread has begun, and gives each with its place. */
export function* plantTrees(
  arena: Arena,
  planting: Planting,
  run: RunTasks,
): Generator<[place: number, tree: Tree]> {
  const { table, rules, rowFraction, classWeights, center, seeds, begun } = planting;
  const { target, rowCount } = table;
  const grower = new Grower(arena, table, rules, run);
  const pool = new Int32Array(rowCount)
    .map((_, row) => row)
    .filter((row) => classWeights?.[target[row]] !== 0);
  const copies = new Int32Array(pool.length).fill(1);
  const grow = (random: Random): Tree => {
    if (rowFraction !== null) drawCopies(copies, rowFraction, random);
    let length = 0;
    for (let at = 0; at < pool.length; at++) {
      if (copies[at] === 0) continue;
      const row = (grower.rows[length++] = pool[at]);
      const weight = classWeights ? copies[at] * classWeights[target[row]] : copies[at];
      grower.pairs[2 * row] = rules.leafWidth > 1 ? target[row] : weight * (target[row] - center);
      grower.pairs[2 * row + 1] = weight;
    }
    return grower.grow(length, 0, random, null);
  };
  for (let place; (place = Atomics.add(begun, 0, 1)) < seeds.length;)
    yield [place, grow(new Random(seeds[place]))];
}

function drawCopies(copies: Int32Array, fraction: number, random: Random): void {
  copies.fill(0);
  for (let left = Math.max(1, Math.round(fraction * copies.length)); left > 0; left--)
    copies[random.fastBelow(copies.length)]++;
}
