import type { Counts } from './paired-frequencies.js';

// An empty bin would make the index infinite.
export const SHARE_OF_EMPTY_BIN = 0.0001;

export function stabilityIndex(bins: readonly Counts[], rows: Counts): number {
  return bins.reduce((index, { count, referenceCount }) => {
    const share = count / rows.count || SHARE_OF_EMPTY_BIN;
    const referenceShare = referenceCount / rows.referenceCount || SHARE_OF_EMPTY_BIN;
    return index + (share - referenceShare) * Math.log(share / referenceShare);
  }, 0);
}

/** The p-value of the G-test, which unlike Pearson's chi-squared test is not distorted by one row in a rare bin. */
export async function gTestPValue(bins: readonly Counts[], rows: Counts): Promise<number> {
  if (bins.length < 2) return 1;
  // Imported here, since it is slow to load and no other task needs it.
  const { default: gammainc } = await import('@stdlib/math-base-special-gammainc');
  let halfStatistic = 0;
  for (const bin of bins) {
    const pooled = (bin.count + bin.referenceCount) / (rows.count + rows.referenceCount);
    for (const side of ['count', 'referenceCount'] as const)
      if (bin[side] > 0) halfStatistic += bin[side] * Math.log(bin[side] / (pooled * rows[side]));
  }
  return gammainc(Math.max(0, halfStatistic), (bins.length - 1) / 2, true, true);
}
