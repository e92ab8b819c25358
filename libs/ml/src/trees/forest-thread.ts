// The entry point of a worker thread that helps to grow a forest.
import { parentPort, workerData } from 'node:worker_threads';
import { allocateWithin, Arena, type Region } from '../kernels/arena.js';
import { type KernelModule, loadKernels } from '../kernels/kernels.js';
import { runSerially } from '../kernels/threads.js';
import { type ForestTask, growTrees } from './forest-task.js';

export interface ForestThreadData extends KernelModule {
  region: Region;
  forestTask: ForestTask;
}

const { module, memory, region, forestTask } = workerData as ForestThreadData;
loadKernels({ module, memory });
allocateWithin(region);
for (const grown of growTrees(new Arena(), forestTask, runSerially)) parentPort?.postMessage(grown);
