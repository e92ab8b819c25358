import {
  DuckDBDateValue,
  DuckDBDecimalValue,
  DuckDBListValue,
  DuckDBTimestampValue,
  type DuckDBValue,
} from '@duckdb/node-api';
import type { Cell } from '#contract';

// Every decimal of up to 15 digits converts to a double and back unchanged.
const SAFE_DECIMAL_LIMIT = 10n ** 15n;

/** Converts a value for JSON. A value that a JSON number would change becomes a string. */
export function toCell(value: DuckDBValue): Cell {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof DuckDBListValue) return value.items.map(toCell);
  if (value instanceof DuckDBDecimalValue) return decimalToCell(value);
  if (value instanceof DuckDBDateValue) return dateToCell(value);
  if (value instanceof DuckDBTimestampValue) return withEra(value.toString()).replace(/ (?=\d)/, 'T');
  return value.toString();
}

function dateToCell(date: DuckDBDateValue): string {
  if (Math.abs(date.days) < DuckDBDateValue.PosInf.days) return withEra(date.toString());
  return date.days > 0 ? 'infinity' : '-infinity';
}

/** The driver writes 1 BC as year 0, unlike the years before it and unlike SQL. */
const withEra = (text: string): string => text.replace(/^0000(-\d\d-\d\d)/, '0001$1 (BC)');

function decimalToCell(decimal: DuckDBDecimalValue): Cell {
  if (decimal.scale === 0) return toCell(decimal.value);
  let digits = decimal.value < 0n ? -decimal.value : decimal.value;
  for (let zeros = 0; zeros < decimal.scale && digits % 10n === 0n; zeros++) digits /= 10n;
  return digits < SAFE_DECIMAL_LIMIT ? Number(decimal.toString()) : decimal.toString();
}
