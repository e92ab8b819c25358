import type { ColumnType } from '#contract';
import type { SparkType } from '#spark';
import { isDecimal, storedType } from '../columns/column-types.js';
import type { ValueType } from '../common-type/widen.js';
import { sparkType } from './dialect/casts.js';

const COLUMN_TYPES: Record<string, ColumnType | undefined> = {
  ...{ boolean: 'BOOLEAN', byte: 'INTEGER', short: 'INTEGER', int: 'INTEGER', long: 'INTEGER' },
  ...{
    float: 'FLOAT',
    double: 'FLOAT',
    decimal: 'DECIMAL',
    date: 'DATE',
    timestamp: 'TIMESTAMP',
    timestamp_ntz: 'TIMESTAMP',
  },
};
const NESTED = ['array', 'struct', 'map', 'variant'];

/** The column type for a Spark type. Undefined if it is more nested than a list of scalars. */
export function valueTypeOf(type: SparkType): ValueType | undefined {
  const { name } = type.element ?? type;
  if (NESTED.includes(name)) return undefined;
  const scalar = COLUMN_TYPES[name] ?? 'STRING';
  return type.element ? { type: 'LIST', elementType: scalar } : { type: scalar };
}

/** A 32-bit float as the double with the same digits. Any other value is returned as it is. */
export function withoutSinglePrecision(sql: string, { name, element }: SparkType): string {
  if ((element?.name ?? name) !== 'float') return sql;
  const [text, double] = ['STRING', 'DOUBLE'].map((type) => (element ? `ARRAY<${type}>` : type));
  return `CAST(CAST((${sql}\n) AS ${text}) AS ${double})`;
}

/** A value in the type that Parquet parts have. A DECIMAL keeps its own width. */
export function asStored(sql: string, column: ValueType): string {
  if (isDecimal(column)) return sql;
  return `CAST(${sql} AS ${sparkType(storedType(column)).replace('TIMESTAMP_LTZ', 'TIMESTAMP_NTZ')})`;
}
