import type { Frame } from '../frame.js';

/** A list that is spilled to disk. */
export interface Spill<T> extends Iterable<T, void> {
  /** False if there is no room. */
  append(item: T): boolean;
  discard(): void;
}

export interface Spills {
  open<T>(): Spill<T>;
}

/** Like `replay`, for items that do not fit in memory and are slower to recompute than to read from disk. */
export function replayFromDisk<T>(
  read: () => AsyncIterable<T>,
  spills: Spills,
): AsyncIterable<T> & { discard(): void } {
  let kept: Spill<T> | undefined;
  let mayKeep = true;
  return {
    async *[Symbol.asyncIterator](): AsyncIterator<T> {
      if (kept) return yield* kept;
      const spill = spills.open<T>();
      try {
        for await (const item of read()) {
          mayKeep &&= spill.append(item);
          yield item;
        }
        if (mayKeep) kept ??= spill;
      } finally {
        if (kept !== spill) spill.discard();
      }
    },
    discard() {
      kept?.discard();
      [kept, mayKeep] = [undefined, false];
    },
  };
}

/** Caches the items of the first complete pass if they fit the budget. Otherwise every pass reads them again. */
export function replay<T>(
  read: () => AsyncIterable<T>,
  bytesOf: (item: T) => number,
  budgetBytes: number,
): AsyncIterable<T> {
  let kept: T[] | undefined;
  let mayFit = budgetBytes > 0;
  return {
    async *[Symbol.asyncIterator](): AsyncIterator<T> {
      if (kept) return yield* kept;
      const items: T[] = [];
      let bytes = 0;
      for await (const item of read()) {
        if (mayFit) bytes += bytesOf(item);
        mayFit &&= bytes <= budgetBytes;
        if (mayFit) items.push(item);
        else items.length = 0;
        yield item;
      }
      if (mayFit) kept = items;
    },
  };
}

const BYTES_PER_STRING = 32;

export function frameBytes(frame: Frame): number {
  let bytes = 0;
  for (const column of frame.columns) {
    bytes += column.kind === 'numeric' ? column.values.byteLength : column.codes.byteLength;
    if (column.kind === 'numeric') continue;
    for (const level of column.levels) bytes += BYTES_PER_STRING + 2 * level.length;
  }
  return bytes;
}
