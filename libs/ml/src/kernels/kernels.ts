import { WASM_BASE64 } from './generated/wasm.js';

/** The kernels whose work is split into parallel tasks. libs/ml/assembly documents their parameters. */
export const TASK_KERNELS = [
  'absorbRows',
  'addByFeature',
  'addByRow',
  'addCrossProducts',
  'addLogisticTerms',
  'addToRows',
  'assignPoints',
  'binNumbers',
  'divideRows',
  'joinRows',
  'largestPair',
  'logisticPairs',
  'reassignPoints',
  'squaredErrorPairs',
  'sumHistograms',
  'sumPairs',
  'transposeBins',
  'tryCandidates',
  'walkCompleteTrees',
  'walkTrees',
] as const;

export type TaskKernel = (typeof TASK_KERNELS)[number];
export type Kernels = Record<
  TaskKernel | 'addToCells' | 'clear' | 'gatherPairs' | 'subtractCells',
  (...values: number[]) => void
>;

export interface SharedMemory {
  buffer: SharedArrayBuffer;
  grow(pages: number): number;
}

/** What another thread needs to run the kernels on the same memory. */
export interface KernelModule {
  module: object;
  memory: SharedMemory;
}

// Only the DOM typings declare WebAssembly; Node's do not.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => SharedMemory;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

export const PAGE_BYTES = 65_536;
export const MAX_PAGES = 65_536;

let loaded: (KernelModule & { kernels: Kernels }) | undefined;

/** Instantiates the kernels on the first call: with new memory, or with another thread's. */
export function loadKernels(shared?: KernelModule): KernelModule & { kernels: Kernels } {
  if (loaded) return loaded;
  const { module, memory } = shared ?? {
    module: new WebAssembly.Module(Buffer.from(WASM_BASE64, 'base64')),
    memory: new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true }),
  };
  return (loaded = {
    module,
    memory,
    kernels: new WebAssembly.Instance(module, { env: { memory } }).exports,
  });
}
