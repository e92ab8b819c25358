// The hot loops, in AssemblyScript. They allocate nothing and keep no state, so any thread may run any of
// them. A `usize` is an address. A kernel whose first parameter is `task` does one slice of work that is
// split across threads.
export * from './bins';
export * from './gradients';
export * from './histograms';
export * from './k-means';
export * from './linear';
export * from './qr';
export * from './rows';
export * from './walk';
export * from './walk-complete';

export function clear(address: usize, bytes: usize): void {
  memory.fill(address, 0, bytes);
}
