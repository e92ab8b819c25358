import { Worker } from 'node:worker_threads';
import { loadKernels, TASK_KERNELS, type TaskKernel } from './kernels.js';

/**
 * Calls a kernel once for each task, with the task's number and then these values. How work is cut into tasks must follow
 * from the data alone, and their sums be added in their order: then the number of threads cannot change a result.
 */
export type RunTasks = (kernel: TaskKernel, taskCount: number, ...values: number[]) => void;

/** Work that keeps sums for each task has this many at most. */
export const MAX_TASKS = 8;

// The words of `state`, a cache line apart.
const [UNCLAIMED, UNFINISHED, KERNEL, FAILED] = [0, 16, 32, 48];
const MAX_VALUES = 16;
/** Some tens of microseconds. Most calls follow each other sooner than a sleeping thread would wake. */
const SPINS = 20_000;

// A thread needs none of the package's modules, so it starts in a few milliseconds. It reads the values only once it
// holds a task, since they cannot change until that task is done.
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
    // The others do the work of one that cannot start.
    new Worker(THREAD_SOURCE, { eval: true, workerData, execArgv: [] }).on('error', () => undefined).unref();
  }
}

/** A power of two, so that the tasks divide evenly among the usual numbers of threads. */
export function taskCountFor(size: number, minPerTask: number): number {
  let count = 1;
  while (count < MAX_TASKS && size >= 2 * count * minPerTask) count *= 2;
  return count;
}
