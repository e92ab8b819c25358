import { type Column, isNumeric } from '#contract';
import { isNumeral, sqlName, sqlText } from '../text/sql-text.js';

export const OPERATORS = ['=', '≠', '<', '≤', '>', '≥', 'contains', 'is missing', 'is not missing'];

const SQL_OPERATORS = new Map([
  ['≠', '<>'],
  ['≤', '<='],
  ['≥', '>='],
]);

export const takesValue = (operator: string): boolean => !operator.endsWith('missing');

/** One of the `OPERATORS`, in SQL. */
export function conditionOf({ name, type }: Column, operator: string, value: string): string {
  const column = sqlName(name);
  if (!takesValue(operator)) return `${column} IS ${operator === 'is missing' ? '' : 'NOT '}NULL`;
  if (operator === 'contains')
    return `contains(lower(${column}${type === 'STRING' ? '' : '::VARCHAR'}), ${sqlText(value.toLowerCase())})`;
  return `${column} ${SQL_OPERATORS.get(operator) ?? operator} ${isNumeric(type) && isNumeral(value.trim()) ? value.trim() : sqlText(value)}`;
}

export function andConditions(earlier: string, later: string): string {
  if (!earlier) return later;
  return `${/\bor\b/i.test(earlier) ? `(${earlier})` : earlier} AND ${later}`;
}
