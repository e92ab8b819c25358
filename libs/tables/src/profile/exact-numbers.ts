import {
  DuckDBDateValue,
  DuckDBDecimalValue,
  type DuckDBTimestampValue,
  type DuckDBTimeValue,
  type DuckDBValue,
} from '@duckdb/node-api';
import type { Column } from '#contract';

// A value's exact number keeps all its digits. For a FLOAT it is the value itself. For other types it is an integer:
// the digits of a DECIMAL, or the microseconds of a date or time.

export const MICROS_PER_DAY = 86_400_000_000n;

export const exactNumberType = ({ type }: Column): string => (type === 'FLOAT' ? 'DOUBLE' : 'HUGEINT');

export function exactNumberSql({ type }: Column, value = 'v'): string {
  if (type === 'FLOAT') return value;
  if (type === 'INTEGER') return `CAST(${value} AS HUGEINT)`;
  if (type === 'DECIMAL') return `CAST(replace(CAST(${value} AS VARCHAR), '.', '') AS HUGEINT)`;
  if (type === 'DATE') return `(CAST(${value} - DATE '1970-01-01' AS HUGEINT) * ${MICROS_PER_DAY})`;
  return `CAST(epoch_us(${value}) AS HUGEINT)`;
}

/** The exact number of any value but a FLOAT. */
export function toExactInteger(value: DuckDBValue): bigint {
  if (typeof value === 'bigint') return value;
  if (value instanceof DuckDBDecimalValue) return value.value;
  if (value instanceof DuckDBDateValue) return BigInt(value.days) * MICROS_PER_DAY;
  return (value as DuckDBTimeValue | DuckDBTimestampValue).micros;
}

/** How many of a number's digits lie after its point. */
export const scaleOf = (value: DuckDBValue): number =>
  value instanceof DuckDBDecimalValue ? value.scale : 0;

export function floorDivide(numerator: bigint, denominator: bigint): bigint {
  return numerator / denominator - (numerator % denominator < 0n ? 1n : 0n);
}
