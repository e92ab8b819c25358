import { type Column, isNumeric } from '#contract';
import { isNumeral, sqlName, sqlText } from '../text/sql-text.js';

export const TESTS = ['=', '≠', '<', '≤', '>', '≥', 'contains', 'is missing', 'is not missing'];

const OPERATORS = new Map([
  ['≠', '<>'],
  ['≤', '<='],
  ['≥', '>='],
]);

export const takesValue = (test: string): boolean => !test.endsWith('missing');

/** One of the `TESTS`, in SQL. */
export function conditionOf({ name, type }: Column, test: string, value: string): string {
  const column = sqlName(name);
  if (!takesValue(test)) return `${column} IS ${test === 'is missing' ? '' : 'NOT '}NULL`;
  if (test === 'contains')
    return `contains(lower(${column}${type === 'STRING' ? '' : '::VARCHAR'}), ${sqlText(value.toLowerCase())})`;
  return `${column} ${OPERATORS.get(test) ?? test} ${isNumeric(type) && isNumeral(value.trim()) ? value.trim() : sqlText(value)}`;
}

export function bothOf(earlier: string, later: string): string {
  if (!earlier) return later;
  return `${/\bor\b/i.test(earlier) ? `(${earlier})` : earlier} AND ${later}`;
}
