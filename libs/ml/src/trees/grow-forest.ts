import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Progress } from '../estimators/estimator.js';
import type { Arena } from '../kernels/arena.js';
import { loadKernels } from '../kernels/kernels.js';
import { runInParallel, runInTurn, threadBudget } from '../kernels/threads.js';
import type { Tree } from './ensemble.js';
import { growerBytes } from './memory.js';
import { type Planting, plantTrees } from './forest-task.js';
import type { PlantingOrder } from './planting-thread.js';

/** Rows times trees. Less is done before a thread has started. */
const MIN_WORK_FOR_THREADS = 500_000;
/** A thread's own heap and code. */
const THREAD_BYTES = 48 * 2 ** 20;

/** Grows the trees side by side, on as many threads as there is memory for. A tree is the same on any of them. */
export async function plantForest(arena: Arena, planting: Planting, onProgress: Progress): Promise<Tree[]> {
  const { table, rules, seeds, begun } = planting;
  const bytes = growerBytes(table, rules);
  const affordable = Math.floor(threadBudget.spareBytes / (THREAD_BYTES + bytes));
  const otherCount =
    table.rowCount * seeds.length < MIN_WORK_FOR_THREADS
      ? 0
      : Math.min(threadBudget.count - 1, seeds.length - 1, affordable);
  const regions = Array.from({ length: otherCount }, () => arena.reserve(bytes));
  const { module, memory } = loadKernels();
  const trees = new Array<Tree>(seeds.length);
  const threads = regions.map((region) => {
    const workerData: PlantingOrder = { module, memory, region, planting };
    return new Worker(new URL('./planting-thread.js', import.meta.url), { workerData, execArgv: [] }).on(
      'message',
      ([place, tree]: [number, Tree]) => (trees[place] = tree),
    );
  });
  const ended = Promise.all(threads.map((thread) => once(thread, 'exit')));
  ended.catch(() => undefined);
  try {
    for (const [place, tree] of plantTrees(arena, planting, otherCount > 0 ? runInTurn : runInParallel)) {
      trees[place] = tree;
      onProgress(Math.min(1, Atomics.load(begun, 0) / seeds.length));
    }
    await ended;
    return trees;
  } finally {
    // They must not outlive their regions.
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
}
