import { type ColumnType, isNumeric } from '#contract';

export type Label = boolean | number | string;

const DIGITS_OF_A_DOUBLE = 15;

/** The class that a cell's text stands for, in its JSON type. Null for NaN and the infinities. */
export function labelOf(text: string, type: ColumnType): Label | null {
  if (type === 'BOOLEAN') return text === 'true';
  if (!isNumeric(type)) return text;
  // Adding zero turns -0 into 0.
  const value = Number(text) + 0;
  if (!Number.isFinite(value)) return null;
  if (type === 'FLOAT') return value;
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return text;
  const digits = text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  return type === 'DECIMAL' && digits.length > DIGITS_OF_A_DOUBLE ? text : value;
}

export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

export function compareLabels(left: Label, right: Label, type: ColumnType): number {
  const byText = compareText(String(left), String(right));
  if (!isNumeric(type)) return byText;
  // Numbers too long for a double can tie; their digits then decide.
  const byLength = String(left).length - String(right).length;
  return Number(left) - Number(right) || (Number(left) < 0 ? -1 : 1) * (byLength || byText);
}
