import { type DuckDBType, DuckDBTypeId } from '@duckdb/node-api';
import type { Column, ColumnType } from '#contract';

type ScalarType = Exclude<ColumnType, 'LIST'>;

/** How each type is stored. A DECIMAL has its own width and scale; this is the narrowest. */
export const STORED_TYPE: Record<ScalarType, string> = {
  BOOLEAN: 'BOOLEAN',
  INTEGER: 'BIGINT',
  FLOAT: 'DOUBLE',
  DECIMAL: 'DECIMAL(1, 0)',
  STRING: 'VARCHAR',
  DATE: 'DATE',
  TIME: 'TIME',
  TIMESTAMP: 'TIMESTAMP',
};

export function storedType({ type, elementType }: Omit<Column, 'name'>): string {
  return type === 'LIST' ? `${STORED_TYPE[elementType as ScalarType]}[]` : STORED_TYPE[type];
}

const SCALAR_TYPES = new Map<DuckDBTypeId, ScalarType>([
  [DuckDBTypeId.BOOLEAN, 'BOOLEAN'],
  [DuckDBTypeId.BIGINT, 'INTEGER'],
  [DuckDBTypeId.DOUBLE, 'FLOAT'],
  [DuckDBTypeId.DECIMAL, 'DECIMAL'],
  [DuckDBTypeId.DATE, 'DATE'],
  [DuckDBTypeId.TIME, 'TIME'],
  [DuckDBTypeId.TIMESTAMP, 'TIMESTAMP'],
  [DuckDBTypeId.TIMESTAMP_TZ, 'TIMESTAMP'],
]);

/** The column that a DuckDB type is stored as. What has no type of its own here is text. */
export function columnOf(name: string, type: DuckDBType): Column {
  return { name, type: SCALAR_TYPES.get(type.typeId) ?? 'STRING' };
}
