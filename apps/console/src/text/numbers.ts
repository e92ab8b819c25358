const LOCALE = 'en-US';

export const formatCount = (count: number): string => count.toLocaleString(LOCALE);

export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Rounds, but keeps every digit before the point, and never rounds to 0 or 1. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined) return '–';
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e15) return value.toExponential(digits - 1).replace(/\.?0+e/, 'e');
  let kept = Math.max(digits, Math.floor(Math.log10(size)) + 1);
  while (kept < 17 && size !== 1 && Number(size.toPrecision(kept)) === 1) kept++;
  // Years and codes read badly with a separator.
  return value.toLocaleString(LOCALE, { maximumSignificantDigits: kept, useGrouping: size >= 10_000 });
}

export const formatSigned = (value: number | null, digits = 3): string =>
  `${value !== null && value > 0 ? '+' : ''}${formatNumber(value, digits)}`;

/** Never rounds to 0% or 100%. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share < 1 && share > 0.999) return '>99.9%';
  return share.toLocaleString(LOCALE, { style: 'percent', maximumFractionDigits: 1 });
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** For an axis, where room is short. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size < 10_000 || size >= 1e15) return formatNumber(value, 6);
  const short = value.toLocaleString(LOCALE, { notation: 'compact', maximumSignificantDigits: 4 });
  return Number(value.toPrecision(4)) === value ? short : formatNumber(value, 10);
}
