import type { Random } from '../random.js';

/** With fewer validation rows the loss is too noisy, so more sets are held out, each from its own booster. */
const TARGET_VALIDATION_ROWS = 200;
const MAX_SETS = 5;

export function earlyStoppingSetCount(rowCount: number, fraction: number): number {
  return Math.min(
    MAX_SETS,
    Math.floor(1 / fraction),
    Math.ceil(TARGET_VALIDATION_ROWS / (rowCount * fraction)),
  );
}

/**
 * Disjoint validation sets for early stopping, each sorted and with `fraction` of every class. One row of
 * each class is in no set, so that every booster sees every class. Empty if there are too few rows.
 */
export function earlyStoppingSets(
  target: Float64Array,
  classCount: number | null,
  fraction: number,
  random: Random,
): Int32Array[] {
  const all = new Int32Array(target.length).map((_, row) => row);
  const sets = Array.from({ length: earlyStoppingSetCount(target.length, fraction) }, (): number[] => []);
  for (let label = 0; label < (classCount ?? 1); label++) {
    const rows = classCount === null ? all : all.filter((row) => target[row] === label);
    let at = 0;
    for (const [index, set] of sets.entries()) {
      const end = Math.min(rows.length - 1, Math.round((index + 1) * fraction * rows.length));
      while (at < end) set.push(random.shuffleStep(rows, at++));
    }
  }
  return sets.filter((set) => set.length > 0).map((set) => Int32Array.from(set).sort());
}
