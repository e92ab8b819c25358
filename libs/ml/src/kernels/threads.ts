import { Worker } from 'node:worker_threads';
import { loadKernels, TASK_KERNELS, type TaskKernel } from './kernels.js';

/**
 * Calls a kernel once per task, with the task's index and then `values`. The split into tasks must depend
 * only on the data, and their sums must be added in task order, so that the number of threads cannot change a
 * result.
 */
export type RunTasks = (kernel: TaskKernel, taskCount: number, ...values: number[]) => void;

/** The maximum number of tasks for work that keeps per-task sums. */
export const MAX_TASKS = 8;

// Indexes into `state`, a cache line apart to avoid false sharing.
const [UNCLAIMED, UNFINISHED, KERNEL, FAILED] = [0, 16, 32, 48];
const MAX_VALUES = 16;
/**
 * Spin for some tens of microseconds before sleeping: the next call usually comes sooner than a thread could
 * wake.
 */
const SPINS = 20_000;

// The thread imports nothing from the package, so it starts in a few milliseconds. It reads the arguments
// only after claiming a task, since they cannot change until that task is done.
const THREAD_SOURCE = `
  const { module, memory, state, values, names } = require('node:worker_threads').workerData;
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  for (let spins = 0; ; ) {
    const left = Atomics.load(state, ${UNCLAIMED});
    if (left === 0) {
      if (++spins > ${SPINS}) Atomics.wait(state, ${UNCLAIMED}, 0);
    } else if (Atomics.compareExchange(state, ${UNCLAIMED}, left, left - 1) === left) {
      try {
        exports[names[state[${KERNEL}]]](left - 1, ...values);
      } catch {
        state[${FAILED}] = 1;
      }
      if (Atomics.sub(state, ${UNFINISHED}, 1) === 1) Atomics.notify(state, ${UNFINISHED});
      spins = 0;
    }
  }`;

export const threadBudget = { count: 1, spareBytes: 0 };
const state = new Int32Array(new SharedArrayBuffer(256));
const sharedValues = new Float64Array(new SharedArrayBuffer(8 * MAX_VALUES));
let startedCount = 1;

/** How many threads may compute, this one included, and how much memory the others may take for themselves. */
export function useThreads(count: number, spareBytes: number): void {
  Object.assign(threadBudget, { count, spareBytes });
}

export const runSerially: RunTasks = (kernel, taskCount, ...values) => {
  const run = loadKernels().kernels[kernel];
  for (let task = 0; task < taskCount; task++) run(task, ...values);
};

/** This thread takes tasks too, so it never waits for another to start. */
export const runInParallel: RunTasks = (kernel, taskCount, ...values) => {
  if (taskCount < 2 || threadBudget.count < 2) return runSerially(kernel, taskCount, ...values);
  startThreads();
  const run = loadKernels().kernels[kernel];
  sharedValues.set(values);
  state[KERNEL] = TASK_KERNELS.indexOf(kernel);
  state[FAILED] = 0;
  Atomics.store(state, UNFINISHED, taskCount);
  Atomics.store(state, UNCLAIMED, taskCount);
  Atomics.notify(state, UNCLAIMED, taskCount - 1);
  let cause: unknown;
  for (let left; (left = Atomics.load(state, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(state, UNCLAIMED, left, left - 1) !== left) continue;
    try {
      run(left - 1, ...values);
    } catch (error) {
      [state[FAILED], cause] = [1, error];
    }
    Atomics.sub(state, UNFINISHED, 1);
  }
  for (let spins = 0, left; (left = Atomics.load(state, UNFINISHED)) > 0; spins++)
    if (spins > SPINS) Atomics.wait(state, UNFINISHED, left);
  if (state[FAILED]) throw new Error(`The kernel ${kernel} failed.`, { cause });
};

function startThreads(): void {
  for (; startedCount < threadBudget.count; startedCount++) {
    const { module, memory } = loadKernels();
    const workerData = { module, memory, state, values: sharedValues, names: TASK_KERNELS };
    // If a thread fails to start, the others take its tasks.
    new Worker(THREAD_SOURCE, { eval: true, workerData, execArgv: [] }).on('error', () => undefined).unref();
  }
}

/** A power of two, so that the tasks divide evenly among the usual numbers of threads. */
export function taskCountFor(size: number, minPerTask: number): number {
  let count = 1;
  while (count < MAX_TASKS && size >= 2 * count * minPerTask) count *= 2;
  return count;
}
