import { AssayError } from '#contract';
import { loadKernels, MAX_PAGES, PAGE_BYTES } from './kernels.js';

/** WebAssembly addresses 4 GB. The rest is for a fit's small arrays. */
export const MAX_ARENA_BYTES = 3.75 * 2 ** 30;

const CACHE_LINE = 64;
/** Kernels work 16 bytes at a time, and may overrun an array by less than this. */
const SLACK = 32;

export interface Region {
  from: number;
  to: number;
}

type ArrayType<T> = {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
};

let bounds: Region = { from: PAGE_BYTES, to: PAGE_BYTES * (MAX_PAGES - 1) };
/** The allocated regions, sorted by address. */
const taken: Region[] = [];

/** Confines this thread's allocations to a region that another thread reserved for it. */
export function allocateWithin(region: Region): void {
  bounds = region;
}

/**
 * Allocates arrays in WebAssembly memory and frees them together. Freed memory is reused, but never returned
 * to the OS.
 */
export class Arena {
  private readonly regions: Region[] = [];

  static async use<T>(work: (arena: Arena) => Promise<T>): Promise<T> {
    const arena = new Arena();
    try {
      return await work(arena);
    } finally {
      arena.release();
    }
  }

  doubles(length: number): Float64Array {
    return this.zeros(Float64Array, length);
  }

  integers(length: number): Int32Array {
    return this.zeros(Int32Array, length);
  }

  bytes(length: number): Uint8Array {
    return this.zeros(Uint8Array, length);
  }

  /** Copies the values into the arena and returns their address. */
  copyOf(values: Float64Array | Int32Array | Uint8Array): number {
    const { from } = this.reserve(values.byteLength);
    new Uint8Array(loadKernels().memory.buffer, from).set(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    );
    return from;
  }

  /** Allocates a region without clearing it. */
  reserve(bytes: number): Region {
    const size = Math.ceil((bytes + SLACK) / CACHE_LINE) * CACHE_LINE;
    let [place, from] = [0, bounds.from];
    while (place < taken.length && taken[place].from - from < size) from = taken[place++].to;
    const region = { from, to: from + size };
    if (region.to > bounds.to)
      throw new AssayError(
        'MEMORY_LIMIT',
        'A fit can hold 4 GB at most. Set maxRows, or use fewer features.',
      );
    const { memory } = loadKernels();
    const lacking = region.to - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    taken.splice(place, 0, region);
    this.regions.push(region);
    return region;
  }

  release(): void {
    for (const region of this.regions.splice(0).reverse()) taken.splice(taken.lastIndexOf(region), 1);
  }

  private zeros<T>(Type: ArrayType<T>, length: number): T {
    const { from, to } = this.reserve(length * Type.BYTES_PER_ELEMENT);
    const { kernels, memory } = loadKernels();
    kernels.clear(from, to - from);
    return new Type(memory.buffer, from, length);
  }
}
