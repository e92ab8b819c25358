import type { Column, ColumnType } from '#contract';

export type ScalarType = Exclude<ColumnType, 'LIST'>;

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

export { isDecimal } from '#contract';

/** The SQL type of a column in an empty table. A DECIMAL's width is unknown there, so it gets DuckDB's default. */
export const typeWithoutRows = (column: Omit<Column, 'name'>): string =>
  storedType(column).replace(STORED_TYPE.DECIMAL, 'DECIMAL(18, 3)');

/**
 * The same value, with its type explicit in the SQL. Spark needs the type to format, sort or test the value as DuckDB
 * does.
 */
export function typed(column: Omit<Column, 'name'>, value: string): string {
  if (column.elementType === 'DECIMAL') return `${value}[:]`;
  return ['FLOAT', 'DATE', 'TIMESTAMP', 'LIST'].includes(column.type)
    ? `CAST(${value} AS ${storedType(column)})`
    : value;
}

export const asText = (column: Omit<Column, 'name'>, value: string): string =>
  `CAST(${typed(column, value)} AS VARCHAR)`;
