import type { Column } from '#contract';
import { isDecimal, storedType } from '../columns/column-types.js';
import { type Digits, scalarTypeOf, widestDecimal } from '../common-type/widen.js';
import { foldCase, literal, literals } from '../sql/quoting.js';
import { MAX_DECIMAL_DIGITS } from '../sql/spec-values.js';
import { type PartColumn, readPartColumns, readUsedDigits } from './parquet-footer.js';

// One task builds many queries on the same parts, and a path's content never changes.
const cache = new Map<string, Map<string, PartColumn>>();
const MAX_CACHED_COLUMNS = 200_000;
let cachedColumns = 0;

/** A part's columns, by their names in lower case. */
export function columnsOfPart(path: string): ReadonlyMap<string, PartColumn> {
  let columns = cache.get(path);
  if (columns) return columns;
  columns = new Map(readPartColumns(path).map((column) => [foldCase(column.name), column]));
  if ((cachedColumns += columns.size) > MAX_CACHED_COLUMNS) {
    cache.clear();
    cachedColumns = columns.size;
  }
  cache.set(path, columns);
  return columns;
}

export interface PartsReader {
  /** A table function. It may lack the columns that no part has. */
  source: string;
  /** SQL for a column's value in its stored type, given its name in `source`. */
  valueSql: (column: Column, name: string) => string;
}

/** Reads parts as one table, whatever types they hold a column in. No value changes if one type can hold them all. */
export function readParts(columns: readonly Column[], paths: readonly string[]): PartsReader {
  const isPlain = paths.length === 1 && !columns.some((column) => scalarTypeOf(column) === 'FLOAT');
  const parts = isPlain ? [] : paths.map(columnsOfPart);
  const storedAs = ({ name }: Column): PartColumn[] =>
    parts.flatMap((part) => part.get(foldCase(name)) ?? []);
  const mixed = new Set(
    columns.filter((column) => {
      const stored = storedAs(column);
      return (
        isFloatFromDecimal(column, stored) ||
        stored.some(({ signature }) => signature !== stored[0].signature)
      );
    }),
  );
  const fieldSql = (column: Column): string => {
    const [name, type] = [column.name, typeToRead(column, storedAs(column), paths)].map(literal);
    return `${name}: {name: ${name}, type: ${type}, default_value: NULL}`;
  };
  // DuckDB's own choice of a type for parts that differ would round some values.
  const schema =
    mixed.size > 0 ? `schema = MAP {${columns.map(fieldSql).join(', ')}}` : 'union_by_name = true';
  return {
    source: `read_parquet(${literals(paths)}, ${schema}, hive_partitioning = false)`,
    valueSql(column, name) {
      // The CASE keeps filters out of the reader, which would round `x = 1.6` to `x = 2` for a part of integers.
      const value = mixed.has(column) ? `CASE WHEN ${name} IS NOT NULL THEN ${name} END` : name;
      // A DECIMAL has no one stored type.
      return isDecimal(column) ? value : `CAST(${value} AS ${storedType(column)})`;
    },
  };
}

const isFloatFromDecimal = (column: Column, stored: readonly PartColumn[]): boolean =>
  scalarTypeOf(column) === 'FLOAT' && stored.some(({ digits }) => (digits?.scale ?? 0) > 0);

function typeToRead(column: Column, stored: readonly PartColumn[], paths: readonly string[]): string {
  const list = column.type === 'LIST' ? '[]' : '';
  // DuckDB's direct cast can miss the nearest double.
  if (isFloatFromDecimal(column, stored)) return `VARCHAR${list}`;
  if (!isDecimal(column)) return storedType(column);
  const digits = stored.flatMap((one): Digits | [] => one.digits ?? []);
  const room = roomForFraction(column, paths);
  return widestDecimal(digits.map(({ whole, scale }) => ({ whole, scale: Math.min(scale, room) }))) + list;
}

/**
 * How many digits after the point fit beside a column's longest whole part. Only an earlier release stored parts that
 * use more, and those are better rounded than unreadable.
 */
export function roomForFraction({ name }: Column, paths: readonly string[]): number {
  const held = paths.flatMap((path) => {
    const column = columnsOfPart(path).get(foldCase(name));
    return column?.digits ? [{ path, column, ...column.digits }] : [];
  });
  let room = held.reduce((most, { scale }) => Math.max(most, scale), 0);
  for (const { path, column, whole, scale } of held)
    if (whole + room > MAX_DECIMAL_DIGITS)
      room = Math.min(room, MAX_DECIMAL_DIGITS - (usedDigitsOf(path, column) - scale));
  return room;
}

const usedDigits = new WeakMap<PartColumn, number>();

function usedDigitsOf(path: string, column: PartColumn): number {
  if (!usedDigits.has(column)) {
    const exact = [column, ...columnsOfPart(path).values()].filter(({ digits }) => digits);
    const used = readUsedDigits(path, new Set(exact.map(({ name }) => name)));
    for (const one of exact) usedDigits.set(one, used.get(one.name) ?? 0);
  }
  return usedDigits.get(column) ?? 0;
}
