import type { z } from 'zod';
import { typeName } from '#contract';
import { type Operation, operation } from './call.js';
import { fieldsOf } from './selection.js';

export type ResultOperation<Result> = Operation<{ id: string }, { job: { result: Result } }>;

export function resultOperation<Result>(type: string, fields: string): ResultOperation<Result> {
  return operation(`query ${type}($id: ID!) { job(id: $id) { result { ... on ${type} { ${fields} } } } }`);
}

/** Every field of a result. */
export const getResult = <Schema extends z.ZodObject>(schema: Schema): ResultOperation<z.output<Schema>> =>
  resultOperation(typeName(schema), fieldsOf(schema));
