import {
  DuckDBDateValue,
  DuckDBDecimalValue,
  DuckDBTimestampValue,
  type DuckDBValue,
  listValue,
} from '@duckdb/node-api';
import type { SparkType } from '#spark';

const MILLIS_PER_DAY = 86_400_000;

/** Converts a Spark value to the one that DuckDB would have returned. A decimal of scale 0 stands for a HUGEINT. */
export function toValue(value: unknown, { name, element, precision = 0, scale = 0 }: SparkType): DuckDBValue {
  if (value === null || value === undefined) return null;
  if (element) return listValue(Array.from(value as ArrayLike<unknown>, (item) => toValue(item, element)));
  if (name === 'date') return new DuckDBDateValue(Math.round((value as number) / MILLIS_PER_DAY));
  if (name.startsWith('timestamp')) return new DuckDBTimestampValue(value as bigint);
  return scale > 0 ? new DuckDBDecimalValue(value as bigint, precision, scale) : (value as DuckDBValue);
}
