import { type Cell, type DriftBin, quote } from '#contract';
import { percent } from './findings.js';
import type { Counts } from './paired-frequencies.js';

export const showCell = (cell: Cell | null): string =>
  typeof cell === 'string' ? quote(cell) : JSON.stringify(cell);

/** Such as `values above 26 went from 0% to 100%`, for the bin whose share changed most. */
export function describeShift(bins: readonly DriftBin[], rows: Counts): string {
  const changeOf = ({ count, referenceCount }: Counts): number =>
    Math.abs(count / rows.count - referenceCount / rows.referenceCount);
  const bin = bins.reduce((most, other) => (changeOf(other) > changeOf(most) ? other : most));
  const [before, now] = [bin.referenceCount / rows.referenceCount, bin.count / rows.count].map(percent);
  return `${nameOf(bin, bins)} went from ${before} to ${now}`;
}

function nameOf({ kind, value, lower, upper }: DriftBin, bins: readonly DriftBin[]): string {
  if (kind === 'MISSING') return 'missing values';
  if (kind === 'OTHER') return 'rare and new values';
  if (kind === 'VALUE') return `the value ${showCell(value)}`;
  const isOpen = bins.some((other) => other.kind === 'VALUE' && other.value === upper);
  const limits = [
    ...(lower === null ? [] : [`above ${showCell(lower)}`]),
    ...(upper === null ? [] : [`${isOpen ? 'below' : 'up to'} ${showCell(upper)}`]),
  ];
  return limits.length > 0 ? `values ${limits.join(' and ')}` : 'values that are not missing';
}
