import { Arena } from './arena.js';

let last: { model: WeakRef<object>; arena: Arena; layout: number[] } | undefined;

/** A model as a kernel takes it. The last one stays laid out, since its batches come one after another. */
export function layoutOf(model: object, layOut: (arena: Arena) => number[]): number[] {
  if (last?.model.deref() === model) return last.layout;
  last?.arena.release();
  last = undefined;
  const arena = new Arena();
  last = { model: new WeakRef(model), arena, layout: layOut(arena) };
  return last.layout;
}
