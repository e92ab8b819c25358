import type { ColumnDrift, DriftBin } from '#contract';
import type { Counts } from './paired-frequencies.js';

/** A bin needs this many reference rows, since smaller bins mostly show noise. */
export const MIN_ROWS_PER_BIN = 5;

/** The statistics of a column's non-missing values. */
export type ValueStats = Partial<ColumnDrift> & { bins: DriftBin[] };

export function bin(kind: DriftBin['kind'], counts: Counts, fields: Partial<DriftBin> = {}): DriftBin {
  return { kind, value: null, lower: null, upper: null, ...fields, ...counts };
}

export function remainder(whole: Counts, parts: readonly Counts[]): Counts {
  const left = (side: keyof Counts): number => parts.reduce((rest, part) => rest - part[side], whole[side]);
  return { count: left('count'), referenceCount: left('referenceCount') };
}
