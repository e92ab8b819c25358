import { Arena } from './arena.js';

let last: { model: WeakRef<object>; arena: Arena; layout: number[] } | undefined;

/** Returns a model's layout in kernel memory. The latest is cached, since a model's batches arrive consecutively. */
export function layoutOf(model: object, layOut: (arena: Arena) => number[]): number[] {
  if (last?.model.deref() === model) return last.layout;
  last?.arena.release();
  last = undefined;
  const arena = new Arena();
  last = { model: new WeakRef(model), arena, layout: layOut(arena) };
  return last.layout;
}
