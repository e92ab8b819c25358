import * as duckdb from '@duckdb/node-api';
import { type DataType, IntervalUnit, Precision, TimeUnit, Type } from '@uwdata/flechette';
import { UniqueNames } from '#tables';
import { scaledText } from '../parquet/wide-decimals.js';
import { isListType, isWideDecimal, valueType } from './arrow-types.js';

/** The DuckDB type that holds an Arrow type exactly, and how a value that is not null becomes one of it. */
export interface ValueMapping {
  type: duckdb.DuckDBType;
  convert(value: unknown): duckdb.DuckDBValue;
}

const DAY_MS = 86_400_000;
const MICROSECONDS = [1_000_000n, 1000n, 1n];
const SIGNED = { 8: duckdb.TINYINT, 16: duckdb.SMALLINT, 32: duckdb.INTEGER, 64: duckdb.BIGINT };
const UNSIGNED = { 8: duckdb.UTINYINT, 16: duckdb.USMALLINT, 32: duckdb.UINTEGER, 64: duckdb.UBIGINT };

/** The library's values are untyped, so each mapping declares what its Arrow type gives. */
const mapping = <T>(type: duckdb.DuckDBType, convert: (value: T) => duckdb.DuckDBValue): ValueMapping => ({
  type,
  convert,
});
const unchanged = (type: duckdb.DuckDBType): ValueMapping =>
  mapping(type, (value: duckdb.DuckDBValue) => value);

export function convertOrNull(mapped: ValueMapping, value: unknown): duckdb.DuckDBValue {
  if (value === undefined) throw new RangeError('An Arrow buffer is shorter than its column.');
  return value === null ? null : mapped.convert(value);
}

export function mappingOf(encoded: DataType): ValueMapping {
  const type = valueType(encoded);
  if (isListType(type)) {
    const element = mappingOf(type.children[0].type);
    return mapping(duckdb.LIST(element.type), (items: ArrayLike<unknown>) =>
      duckdb.listValue(Array.from(items, (item) => convertOrNull(element, item))),
    );
  }
  switch (type.typeId) {
    case Type.Bool:
      return unchanged(duckdb.BOOLEAN);
    case Type.Int:
      return unchanged((type.signed ? SIGNED : UNSIGNED)[type.bitWidth]);
    case Type.Float:
      return unchanged(type.precision === Precision.DOUBLE ? duckdb.DOUBLE : duckdb.FLOAT);
    case Type.Duration:
      return unchanged(duckdb.BIGINT);
    case Type.Decimal:
      return isWideDecimal(type)
        ? mapping(duckdb.VARCHAR, (value: bigint | number) => scaledText(BigInt(value), type.scale))
        : mapping(duckdb.DECIMAL(type.precision, type.scale), (value: bigint | number) =>
            duckdb.decimalValue(BigInt(value), type.precision, type.scale),
          );
    case Type.Date:
      return mapping(duckdb.DATE, (ms: number) => duckdb.dateValue(Math.floor(ms / DAY_MS)));
    case Type.Time:
      return type.unit === TimeUnit.NANOSECOND
        ? mapping(duckdb.TIME_NS, (value: bigint) => new duckdb.DuckDBTimeNSValue(value))
        : mapping(duckdb.TIME, (value: bigint | number) =>
            duckdb.timeValue(BigInt(value) * MICROSECONDS[type.unit]),
          );
    case Type.Timestamp:
      // With a zone, the value is already in UTC.
      return type.unit === TimeUnit.NANOSECOND
        ? mapping(duckdb.TIMESTAMP_NS, (value: bigint) => duckdb.timestampNanosValue(value))
        : mapping(duckdb.TIMESTAMP, (value: bigint) =>
            duckdb.timestampValue(value * MICROSECONDS[type.unit]),
          );
    case Type.Interval:
      return mapping(duckdb.VARCHAR, (value: number | ArrayLike<number>) => intervalText(type.unit, value));
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary:
    case Type.BinaryView:
      return mapping(duckdb.BLOB, (bytes: Uint8Array) => duckdb.blobValue(Uint8Array.from(bytes)));
    case Type.Struct:
      return structMapping(type.children);
    case Type.Map: {
      const [key, item] = (type.children[0].type as { children: { type: DataType }[] }).children.map(
        (field) => mappingOf(field.type),
      );
      return mapping(duckdb.MAP(key.type, item.type), (entries: [unknown, unknown][]) =>
        duckdb.mapValue(
          entries.map((entry) => ({
            key: convertOrNull(key, entry[0]),
            value: convertOrNull(item, entry[1]),
          })),
        ),
      );
    }
    case Type.Null:
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return unchanged(duckdb.VARCHAR);
    default:
      throw new UnsupportedArrowType('a union');
  }
}

export class UnsupportedArrowType extends Error {}

function structMapping(fields: readonly { name: string; type: DataType }[]): ValueMapping {
  if (fields.length === 0) return mapping(duckdb.VARCHAR, () => '{}');
  if (new Set(fields.map(({ name }) => name)).size < fields.length)
    throw new UnsupportedArrowType('a struct that repeats a name');
  const unique = new UniqueNames();
  const members = fields.map(({ name, type }, at) => ({
    name,
    key: unique.claim(name || String(at + 1)),
    mapped: mappingOf(type),
  }));
  return mapping(
    new duckdb.DuckDBStructType(
      members.map(({ key }) => key),
      members.map(({ mapped }) => mapped.type),
    ),
    (struct: Record<string, unknown>) =>
      duckdb.structValue(
        Object.fromEntries(
          members.map(({ name, key, mapped }) => [key, convertOrNull(mapped, struct[name])]),
        ),
      ),
  );
}

/** ISO 8601, since months and days have no fixed length in seconds. */
function intervalText(unit: number, value: number | ArrayLike<number>): string {
  if (typeof value === 'number') return `P${value}M`;
  if (unit === IntervalUnit.DAY_TIME) return `P${value[0]}DT${scaledText(BigInt(value[1]), 3)}S`;
  return `P${value[0]}M${value[1]}DT${scaledText(BigInt(value[2]), 9)}S`;
}
