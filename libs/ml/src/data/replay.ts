import type { Frame } from '../frame.js';
import type { Replayable } from './batch.js';

/** Keeps the items of the first whole pass if they fit the budget; else every pass reads them again. */
export function replay<T>(
  read: () => AsyncIterable<T>,
  bytesOf: (item: T) => number,
  budgetBytes: number,
): Replayable<T> {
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
