// A thread that grows trees of a forest, beside the one that started it.
import { parentPort, workerData } from 'node:worker_threads';
import { allocateWithin, Arena, type Region } from '../kernels/arena.js';
import { type KernelModule, loadKernels } from '../kernels/kernels.js';
import { runInTurn } from '../kernels/threads.js';
import { type Planting, plantTrees } from './forest-task.js';

export interface PlantingOrder extends KernelModule {
  region: Region;
  planting: Planting;
}

const { module, memory, region, planting } = workerData as PlantingOrder;
loadKernels({ module, memory });
allocateWithin(region);
for (const grown of plantTrees(new Arena(), planting, runInTurn)) parentPort?.postMessage(grown);
