import { z } from 'zod';
import { AssayError } from '../common/errors.js';
import { named } from '../common/schema.js';
import { quote, suggest } from '../common/suggest.js';

export const ColumnType = named(
  'ColumnType',
  z.enum(['BOOLEAN', 'INTEGER', 'FLOAT', 'DECIMAL', 'STRING', 'DATE', 'TIME', 'TIMESTAMP', 'LIST']),
);
export type ColumnType = z.infer<typeof ColumnType>;

export const Column = named(
  'Column',
  z.object({
    name: z.string(),
    type: ColumnType,
    elementType: ColumnType.nullish().describe('The type of the elements of a LIST.'),
  }),
);
export type Column = z.infer<typeof Column>;

export type Cell = null | boolean | number | string | Cell[];
export const Cell = named(
  'Cell',
  z.unknown() as z.ZodType<Cell, Cell>,
  'One value of a table. Integers past 2^53, NaN and the infinities travel as strings.',
);

export type Row = Record<string, Cell>;
// Not z.record, which would drop a column named "__proto__".
export const Row = named(
  'Row',
  z.unknown().refine((value) => typeof value === 'object' && value !== null && !Array.isArray(value), {
    message: 'expected an object of column names and values',
  }) as z.ZodType<Row, Row>,
  'The cells of one row, by column name.',
);

export function isNumeric(type: ColumnType): boolean {
  return type === 'INTEGER' || type === 'FLOAT' || type === 'DECIMAL';
}

/** How to reach one of the `wanted` types. No cast turns a list into one value, or a date or time into a number. */
export function conversionAdvice(type: ColumnType, wanted: readonly ColumnType[]): string {
  if (type === 'LIST') return 'Explode it first, or derive one value from it.';
  const isMoment = type === 'DATE' || type === 'TIME' || type === 'TIMESTAMP';
  return isMoment && !wanted.includes('STRING')
    ? 'Derive a number from it first, with date_part or epoch.'
    : 'Cast it first.';
}

/** Finds a column by its exact name. `field` says where the user wrote the name. */
export function findColumn<T extends { name: string }>(
  columns: readonly T[],
  name: string,
  field?: string,
): T {
  const found = columns.find((column) => column.name === name);
  if (found) return found;
  const names = columns.map((column) => column.name);
  throw new AssayError(
    'UNKNOWN_COLUMN',
    `${field ? `${field}: ` : ''}there is no column ${quote(name)}. ${suggest(name, names)}`,
  );
}

/** A DECIMAL, or a list of them. */
export const isDecimal = ({ type, elementType }: Omit<Column, 'name'>): boolean =>
  (elementType ?? type) === 'DECIMAL';
