import type { Column, ColumnType } from '#contract';

export { toStoredColumns } from './stored/stored-columns.js';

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
