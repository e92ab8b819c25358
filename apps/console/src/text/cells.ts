import type { Cell, ColumnType } from '#contract';
import { formatNumber } from './numbers.js';

const MAX_DECIMALS = 6;

/** A value in full. */
export function cellText(cell: Cell): string {
  if (cell === null) return 'missing';
  if (cell === '') return '""';
  return Array.isArray(cell) ? JSON.stringify(cell) : String(cell);
}

/** For a table. A long fraction is truncated with an ellipsis. */
export function shortCellText(cell: Cell): string {
  const text = cellText(cell);
  if (typeof cell !== 'number' || text.includes('e')) return text;
  const kept = new RegExp(`^-?(?:0\\.0*|\\d+\\.)\\d{${MAX_DECIMALS}}(?=\\d\\d)`).exec(text);
  return kept ? `${kept[0]}…` : text;
}

/** For a summary, where a number may be rounded. */
export const roundedCellText = (cell: Cell): string =>
  typeof cell === 'number' ? formatNumber(cell) : cellText(cell);

export const isTemporal = (type: ColumnType): boolean =>
  type === 'DATE' || type === 'TIME' || type === 'TIMESTAMP';

/** Where a value lies on an axis: milliseconds for dates and times, and NaN if it cannot be plotted. */
export function positionOf(cell: Cell, type: ColumnType): number {
  if (cell === null || Array.isArray(cell)) return NaN;
  if (!isTemporal(type)) return Number.isFinite(Number(cell)) ? Number(cell) : NaN;
  return Date.parse(type === 'DATE' ? String(cell) : `${type === 'TIME' ? '1970-01-01T' : ''}${cell}Z`);
}

export const truncate = (text: string, maxChars: number): string =>
  text.length > maxChars ? `${text.slice(0, maxChars - 1)}…` : text;
