import { z } from 'zod';
import { unwrap } from '#contract';
import { wordsOf } from '../text/words.js';

/** A spec that is being edited, and may be incomplete or invalid. */
export type Draft = Record<string, unknown>;

export const Draft = z.record(z.string(), z.unknown());

export const asDraft = (value: unknown): Draft => Draft.safeParse(value).data ?? {};

export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? (value as unknown[]) : []);

export const asText = (value: unknown): string => (typeof value === 'string' ? value : '');

/** A field that is set to undefined is removed. */
export function changed(draft: Draft, changes: Draft): Draft {
  return Object.fromEntries(
    Object.entries({ ...draft, ...changes }).filter(([, value]) => value !== undefined),
  );
}

export const shapeOf = (schema: z.ZodType): Record<string, z.ZodType> =>
  (unwrap(schema) as z.ZodObject).shape;

export const isOptional = (schema: z.ZodType): boolean => unwrap(schema) !== schema;

export const isOneOf = (schema: z.ZodType): boolean => unwrap(schema).meta()?.maxProperties === 1;

export const defaultOf = (schema: z.ZodType): unknown =>
  schema instanceof z.ZodDefault ? schema.def.defaultValue : undefined;

export const hintOf = (schema: z.ZodType): string | undefined =>
  schema.description ?? unwrap(schema).description;

/** A draft's first validation error, with fields named as the form labels them. */
export function validationError(schema: z.ZodType, draft: unknown): string | undefined {
  const issue = schema.safeParse(draft, { reportInput: true }).error?.issues[0];
  if (!issue) return undefined;
  const path = issue.path
    .map((part) => (typeof part === 'number' ? part + 1 : wordsOf(String(part))))
    .join(' › ');
  const isAbsent = issue.code !== 'custom' && issue.input === undefined;
  const message = isAbsent ? 'fill this in' : issue.message.replace(/^Invalid input: /, '');
  return path ? `${path}: ${message}.` : `${message[0].toUpperCase()}${message.slice(1)}.`;
}

/** Returns the draft unchanged if it is valid, and throws if not. */
export function validated<Schema extends z.ZodType>(schema: Schema, draft: unknown): z.input<Schema> {
  const problem = validationError(schema, draft);
  if (problem) throw new Error(problem);
  return draft as z.input<Schema>;
}
