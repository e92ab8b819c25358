import { type Column, isNumeric } from '#contract';

export type ValueType = Omit<Column, 'name'>;

const TEXT: ValueType = { type: 'STRING' };

export const isSameType = (a: ValueType, b: ValueType): boolean =>
  a.type === b.type && (a.elementType ?? null) === (b.elementType ?? null);

/** The narrowest type that holds the values of both. */
export function widen(a: ValueType, b: ValueType): ValueType {
  if (isSameType(a, b)) return a;
  if (a.elementType && b.elementType)
    return { type: 'LIST', elementType: widen({ type: a.elementType }, { type: b.elementType }).type };
  const types = [a.type, b.type];
  if (types.every(isNumeric)) return { type: types.includes('FLOAT') ? 'FLOAT' : 'DECIMAL' };
  return types.includes('DATE') && types.includes('TIMESTAMP') ? { type: 'TIMESTAMP' } : TEXT;
}
