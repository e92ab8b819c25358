import type { Arena } from '../kernels/arena.js';
import type { RunTasks } from '../kernels/threads.js';
import type { BinnedTable } from './binned-table.js';
import { Random } from '../random.js';
import type { Tree } from './ensemble.js';
import { TreeGrower } from './grower.js';
import type { GrowthRules } from './growth-rules.js';

/** All that a thread needs to grow any tree of a forest. */
export interface ForestTask {
  table: BinnedTable;
  rules: GrowthRules;
  /** Each tree's bootstrap sample is this fraction of the rows. Null means no bootstrap: every row once. */
  rowFraction: number | null;
  classWeights: Float64Array | null;
  center: number;
  /** One for each tree. */
  seeds: number[];
  /** The number of trees started so far: an atomic counter that the threads share. */
  startedCount: Int32Array;
}

/** Claims and grows trees until none is left, and yields each with its index. */
export function* growTrees(
  arena: Arena,
  forestTask: ForestTask,
  run: RunTasks,
): Generator<[index: number, tree: Tree]> {
  const { table, rules, rowFraction, classWeights, center, seeds, startedCount } = forestTask;
  const { target, rowCount } = table;
  const grower = new TreeGrower(arena, table, rules, run);
  const pool = new Int32Array(rowCount)
    .map((_, row) => row)
    .filter((row) => classWeights?.[target[row]] !== 0);
  const bootstrapCounts = new Int32Array(pool.length).fill(1);
  const grow = (random: Random): Tree => {
    if (rowFraction !== null) drawBootstrapCounts(bootstrapCounts, rowFraction, random);
    let length = 0;
    for (let at = 0; at < pool.length; at++) {
      if (bootstrapCounts[at] === 0) continue;
      const row = (grower.rows[length++] = pool[at]);
      const weight = classWeights ? bootstrapCounts[at] * classWeights[target[row]] : bootstrapCounts[at];
      grower.pairs[2 * row] = rules.leafWidth > 1 ? target[row] : weight * (target[row] - center);
      grower.pairs[2 * row + 1] = weight;
    }
    return grower.grow(length, 0, random, null);
  };
  for (let index; (index = Atomics.add(startedCount, 0, 1)) < seeds.length;)
    yield [index, grow(new Random(seeds[index]))];
}

function drawBootstrapCounts(bootstrapCounts: Int32Array, fraction: number, random: Random): void {
  bootstrapCounts.fill(0);
  for (let left = Math.max(1, Math.round(fraction * bootstrapCounts.length)); left > 0; left--)
    bootstrapCounts[random.fastInt(bootstrapCounts.length)]++;
}
