import { z } from 'zod';

/** Names a schema. The name becomes its GraphQL type and its OpenAPI component. */
export function named<T extends z.ZodType>(id: string, schema: T, description?: string): T {
  z.globalRegistry.add(schema, description === undefined ? { id } : { id, description });
  return schema;
}

/** A schema's type in GraphQL. Specs are inputs, and are also read back from a job, which needs a second name. */
export function typeName(schema: z.ZodType, direction: 'input' | 'output' = 'output'): string {
  const id = schema.meta()?.id;
  if (!id) throw new Error('A schema in the GraphQL API needs a name.');
  const isSpec = schema instanceof z.ZodObject && schema.def.catchall instanceof z.ZodNever;
  return isSpec && direction === 'output' ? `Stored${id}` : id;
}

type ExactlyOne<Shape extends Record<string, z.ZodType>> = {
  [Key in keyof Shape]: z.ZodOptional<Shape[Key]>;
};

/** An object with exactly one of the given keys: a `@oneOf` input in GraphQL. */
export function oneOf<Shape extends Record<string, z.ZodType>>(
  id: string,
  shape: Shape,
  description: string,
): z.ZodObject<ExactlyOne<Shape>, z.core.$strict> {
  const schema = z
    .strictObject(shape)
    .partial()
    .refine((value) => Object.keys(value).length === 1, {
      message: `give exactly one of ${Object.keys(shape).join(', ')}`,
    });
  z.globalRegistry.add(schema, { id, description, minProperties: 1, maxProperties: 1 });
  return schema;
}

/** The key that a `oneOf` value has. */
export function chosenKey<T extends object>(value: T): keyof T & string {
  return Object.keys(value)[0] as keyof T & string;
}

/** The schema under any `optional`, `nullable` and `default`. */
export function unwrap(schema: z.ZodType): z.ZodType {
  const isWrapper =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodNullable ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodPrefault;
  return isWrapper ? unwrap(schema.unwrap() as z.ZodType) : schema;
}

export const Count = named('Long', z.int(), 'A whole number that may need more than 32 bits.');

export const Id = named('ID', z.string().regex(/^[^\0]*$/, 'expected an id'));

export const Timestamp = z.string().meta({ format: 'date-time' });

export const Seed = z.int().min(0).max(2_147_483_647);

export const Warning = named('Warning', z.object({ code: z.string(), message: z.string() }));
export type Warning = z.infer<typeof Warning>;
