import { BOOLEAN, DATE_TIME, INFINITY, isSpelt, NUMBER, TIME, USUAL_NULL_WORD } from '#tables';
import type { GridRow } from './grid-row.js';

export type CellKind = 'MISSING' | 'NUMBER' | 'DATE_OR_TIME' | 'BOOLEAN' | 'TEXT';

const MAX_VALUE_LENGTH = 60;
const KINDS: [CellKind, string][] = [
  ['MISSING', USUAL_NULL_WORD],
  ['NUMBER', `${NUMBER['.']}|${NUMBER[',']}|${INFINITY}`],
  ['DATE_OR_TIME', `${DATE_TIME}|${TIME}`],
  ['BOOLEAN', BOOLEAN],
];

export function kindOf(cell: string | undefined = ''): CellKind {
  return (
    (cell.length <= MAX_VALUE_LENGTH && KINDS.find(([, pattern]) => isSpelt(cell, pattern))?.[0]) || 'TEXT'
  );
}

export const isFilled = (cell: string | undefined): boolean => cell !== undefined && cell.trim() !== '';

export const filledCount = ({ fields }: GridRow): number => fields.filter(isFilled).length;

export const isBlank = ({ fields }: GridRow): boolean => !fields.some(isFilled);

export const hasOnlyFirstCell = ({ fields }: GridRow): boolean => fields.findLastIndex(isFilled) === 0;

/** A line drawn with dashes, as SQL shells and Markdown put under a header. */
export const isHorizontalRule = ({ fields }: GridRow): boolean =>
  fields.every((cell) => /^[-=+:| ]*$/.test(cell)) && fields.some((cell) => /[-=]{3}/.test(cell));

/** The most frequent number. On a tie, the one that came first. */
export function mode(numbers: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
