import type { Random } from '../random.js';

/** Fewer rows than this judge a round too noisily, so more parts are held out, each from a model of its own. */
const ENOUGH_JUDGED_ROWS = 200;
const MAX_PARTS = 5;

export function partCountOf(rowCount: number, fraction: number): number {
  return Math.min(MAX_PARTS, Math.floor(1 / fraction), Math.ceil(ENOUGH_JUDGED_ROWS / (rowCount * fraction)));
}

/**
 * Parts of the rows that do not overlap, each in order and with `fraction` of every class. One row of each class is
 * in no part, so every model learns every class. There are none if the rows are too few.
 */
export function heldOutParts(
  target: Float64Array,
  classCount: number | null,
  fraction: number,
  random: Random,
): Int32Array[] {
  const all = new Int32Array(target.length).map((_, row) => row);
  const parts = Array.from({ length: partCountOf(target.length, fraction) }, (): number[] => []);
  for (let label = 0; label < (classCount ?? 1); label++) {
    const rows = classCount === null ? all : all.filter((row) => target[row] === label);
    let at = 0;
    for (const [index, part] of parts.entries()) {
      const end = Math.min(rows.length - 1, Math.round((index + 1) * fraction * rows.length));
      while (at < end) part.push(random.shuffleStep(rows, at++));
    }
  }
  return parts.filter((part) => part.length > 0).map((part) => Int32Array.from(part).sort());
}
