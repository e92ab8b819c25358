import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Progress } from '../estimators/estimator.js';
import type { Arena } from '../kernels/arena.js';
import { loadKernels } from '../kernels/kernels.js';
import { runInParallel, runSerially, threadBudget } from '../kernels/threads.js';
import type { Tree } from './ensemble.js';
import { growerBytes } from './memory.js';
import { type ForestTask, growTrees } from './forest-task.js';
import type { ForestThreadData } from './forest-thread.js';

/** Rows times trees. A smaller forest is finished before a thread could start. */
const MIN_WORK_FOR_THREADS = 500_000;
/** A thread's own heap and code. */
const THREAD_BYTES = 48 * 2 ** 20;

/** Grows the trees in parallel, on as many threads as memory allows. The result does not depend on their number. */
export async function growForest(
  arena: Arena,
  forestTask: ForestTask,
  onProgress: Progress,
): Promise<Tree[]> {
  const { table, rules, seeds, startedCount } = forestTask;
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
    const workerData: ForestThreadData = { module, memory, region, forestTask };
    return new Worker(new URL('./forest-thread.js', import.meta.url), { workerData, execArgv: [] }).on(
      'message',
      ([index, tree]: [number, Tree]) => (trees[index] = tree),
    );
  });
  const ended = Promise.all(threads.map((thread) => once(thread, 'exit')));
  ended.catch(() => undefined);
  try {
    for (const [index, tree] of growTrees(arena, forestTask, otherCount > 0 ? runSerially : runInParallel)) {
      trees[index] = tree;
      onProgress(Math.min(1, Atomics.load(startedCount, 0) / seeds.length));
    }
    await ended;
    return trees;
  } finally {
    // The threads must stop before their memory regions are freed.
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
}
