import { type Column, isNumeric } from '#contract';
import { MAX_DECIMAL_DIGITS } from '../sql/spec-values.js';

export type ValueType = Omit<Column, 'name'>;

/** How many digits exact numbers have before and after the point. */
export interface Digits {
  whole: number;
  scale: number;
}

export const INTEGER_DIGITS: Digits = { whole: 19, scale: 0 };

const TEXT: ValueType = { type: 'STRING' };

export const isSameType = (a: ValueType, b: ValueType): boolean =>
  a.type === b.type && (a.elementType ?? null) === (b.elementType ?? null);

/** The type of a value, or of a list's elements. */
export const scalarTypeOf = ({ type, elementType }: ValueType): Column['type'] => elementType ?? type;

export const describeType = ({ type, elementType }: ValueType): string =>
  elementType ? `${type} of ${elementType}` : type;

/** The type in which two types meet. Whether it holds their values is for `commonType` to say. */
export function widen(a: ValueType, b: ValueType): ValueType {
  if (isSameType(a, b)) return a;
  if (a.elementType && b.elementType)
    return { type: 'LIST', elementType: widen({ type: a.elementType }, { type: b.elementType }).type };
  const types = [a.type, b.type];
  if (types.every(isNumeric)) return { type: types.includes('FLOAT') ? 'FLOAT' : 'DECIMAL' };
  return types.includes('DATE') && types.includes('TIMESTAMP') ? { type: 'TIMESTAMP' } : TEXT;
}

/** The DECIMAL that keeps every digit after the point. A cast to it may overflow, but never rounds. */
export function widestDecimal(all: readonly Digits[]): string {
  const whole = all.reduce((most, digits) => Math.max(most, digits.whole), 1);
  const scale = all.reduce((most, digits) => Math.max(most, digits.scale), 0);
  return `DECIMAL(${Math.min(whole + scale, MAX_DECIMAL_DIGITS)}, ${scale})`;
}
