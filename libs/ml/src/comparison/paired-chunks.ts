import type { Scored } from '../metrics/scored.js';
import type { ScoredChunk } from './score-model.js';

/** The reference model, then the model compared with it on the same rows. */
export type Pair<T> = readonly [T, T];

/** Yields both models' outputs in aligned chunks, whatever their own chunk sizes. */
export async function* pairedChunks([first, second]: Pair<Scored>): AsyncGenerator<Pair<ScoredChunk>> {
  const seconds = second.chunks[Symbol.asyncIterator]();
  let right: ScoredChunk | undefined;
  try {
    for await (let left of first.chunks) {
      while (left.target.length > 0) {
        if (!right?.target.length) right = (await seconds.next()).value as ScoredChunk;
        const rows = Math.min(left.target.length, right.target.length);
        yield [slice(left, 0, rows), slice(right, 0, rows)];
        [left, right] = [slice(left, rows), slice(right, rows)];
      }
    }
  } finally {
    await seconds.return?.();
  }
}

function slice(
  { target, predictions, probabilities }: ScoredChunk,
  start: number,
  end?: number,
): ScoredChunk {
  return {
    target: target.subarray(start, end),
    predictions: predictions.subarray(start, end),
    probabilities: probabilities?.map((values) => values.subarray(start, end)) ?? null,
  };
}
