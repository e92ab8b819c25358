import type { ColumnType } from '#contract';
import { storedType, typed } from '../columns/column-types.js';
import { double, literal } from '../sql/quoting.js';
import { scalarTypeOf, type ValueType } from './widen.js';

type Expression = (value: string) => string;

/** Up to here, a double holds every integer. */
export const FLOAT_INTEGER_LIMIT = double(2 ** 53);
/** Every decimal of up to this many digits converts to a double and back unchanged. */
export const FLOAT_DIGITS = 15;

export const textSql: Expression = (value) => `CAST(${value} AS VARCHAR)`;

export const extractSql = (text: string, pattern: string): string =>
  `regexp_extract(${text}, ${literal(pattern)}, 1)`;

/** The digits of a number's text, without its sign, point, exponent and outer zeros. */
export const significantDigitsSql: Expression = (text) =>
  extractSql(`replace(${text}, '.', '')`, '^[^1-9eE]*([0-9]*?)0*(?:[^0-9].*)?$');

/** The nearest double. DuckDB's direct cast of a DECIMAL can miss it. */
export const toFloatSql = (type: ColumnType, value: string): string =>
  `CAST(${type === 'DECIMAL' ? textSql(value) : value} AS DOUBLE)`;

/**
 * Whether some FLOAT equals this INTEGER or DECIMAL. Below 2^53 a FLOAT stands for the digits that it is shown with, so
 * that 0.1 equals 0.1. From there on it stands for the integer that it is.
 */
export function equalsFloatSql(type: ColumnType, value: string): string {
  const [text, float] = [textSql(value), toFloatSql(type, value)];
  const isSameFraction =
    type === 'INTEGER'
      ? 'true'
      : `length(${significantDigitsSql(text)}) <= ${FLOAT_DIGITS} OR ${significantDigitsSql(text)} = ${significantDigitsSql(textSql(float))}`;
  const isSameInteger = `${textSql(`CAST(${float} AS HUGEINT)`)} = ${extractSql(text, '^(-?[0-9]+)(?:[.]0*)?$')}`;
  return `CASE WHEN abs(${float}) < ${FLOAT_INTEGER_LIMIT} THEN ${isSameFraction} ELSE ${isSameInteger} END`;
}

/** Whether the value is stored and shown unchanged as a FLOAT. */
export const fitsFloatSql = (type: ColumnType, value: string): string =>
  type === 'INTEGER'
    ? `${value} BETWEEN ${-(2 ** 53)} AND ${2 ** 53}`
    : `CASE WHEN length(${textSql(value)}) <= ${FLOAT_DIGITS} THEN true
        ELSE abs(${toFloatSql(type, value)}) <= ${FLOAT_INTEGER_LIMIT} AND ${equalsFloatSql(type, value)} END`;

export const fitsTypeSql = (sqlType: string, value: string): string =>
  `TRY_CAST(${value} AS ${sqlType}) IS NOT NULL`;

/** Whether the test holds for the value, or for each element of a list. Missing values pass. */
export function everySql(type: ValueType, value: string, test: Expression): string {
  const fails = (one: string): string => `${one} IS NOT NULL AND NOT (${test(one)})`;
  return type.type === 'LIST'
    ? `(${value} IS NULL OR len(list_filter(${value}, lambda element: ${fails('element')})) = 0)`
    : `(NOT (${fails(value)}))`;
}

/** Converts a value to a wider type that is known to hold it. */
export function convertSql(from: ValueType, value: string, sqlType: string): string {
  const isViaText = scalarTypeOf(from) === 'DECIMAL' && sqlType.startsWith('DOUBLE');
  const text = storedType(
    from.type === 'LIST' ? { type: 'LIST', elementType: 'STRING' } : { type: 'STRING' },
  );
  return `CAST(${isViaText ? `CAST(${value} AS ${text})` : typed(from, value)} AS ${sqlType})`;
}
