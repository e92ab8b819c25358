import { z } from 'zod';
import { AssayError } from '../common/errors.js';
import { named } from '../common/schema.js';
import { quote } from '../common/suggest.js';
import type { Column } from './table.js';

export const Engine = named(
  'Engine',
  z.enum(['DUCKDB', 'SPARK']),
  'DUCKDB runs on a worker. SPARK runs on the operator’s cluster, in a project that may use it.',
);
export type Engine = z.infer<typeof Engine>;

export const notOnSpark = (what: string, fix: string = 'Use the engine DUCKDB.'): AssayError =>
  new AssayError('UNSUPPORTED_ON_ENGINE', `the engine SPARK does not support ${what}. ${fix}`);

export function checkColumnsForSpark(columns: readonly Column[]): void {
  const column = columns.find(({ type, elementType }) => (elementType ?? type) === 'TIME');
  if (column)
    throw notOnSpark(
      `the type TIME, of column ${quote(column.name)}`,
      'Cast it to STRING or drop it, with the engine DUCKDB.',
    );
}
