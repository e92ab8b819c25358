// Nest's code-first types, made from the contract's schemas so that nothing is defined twice.
import type { Type } from '@nestjs/common';
import {
  Args,
  ArgsType,
  createUnionType,
  Field,
  type FieldOptions,
  Float,
  InputType,
  Int,
  ObjectType,
  registerEnumType,
  type ReturnTypeFuncValue,
} from '@nestjs/graphql';
import { z } from 'zod';
import { Cell, unwrap, typeName } from '#contract';
import { validated } from '../http/request-parts.js';
import { SCALARS } from './scalars.js';

type Direction = 'input' | 'output';

const declared = new Map<string, ReturnTypeFuncValue>();

/** The object type of a named schema, for a decorator. It is declared now: Nest would miss a later one. */
export function objectType(schema: z.ZodObject): () => Type {
  const type = typeOf(schema, 'output') as Type;
  return () => type;
}

export function listType(schema: z.ZodObject): () => [Type] {
  const item = objectType(schema);
  return () => [item()];
}

/** A field's arguments: declared from a schema, and validated by it. */
export function ArgsOf(schema: z.ZodObject): ParameterDecorator {
  const type = classWithFields(schema, 'Args', 'input');
  ArgsType()(type);
  return Args({ type: () => type }, validated(schema));
}

function typeOf(wrapped: z.ZodType, direction: Direction): ReturnTypeFuncValue {
  const schema = unwrap(wrapped);
  const scalar = scalarOf(schema);
  if (scalar) return scalar;
  if (schema instanceof z.ZodArray) return [typeOf(schema.element as z.ZodType, direction)];
  const source = namedSource(schema);
  const name = typeName(source, direction);
  const type = declared.get(name) ?? declare(source, name, direction);
  declared.set(name, type);
  return type;
}

function scalarOf(schema: z.ZodType): ReturnTypeFuncValue | undefined {
  const custom = SCALARS.get(namedSource(schema));
  if (custom) return custom;
  if (schema.def.type === 'string') return String;
  if (schema instanceof z.ZodBoolean) return Boolean;
  if (schema instanceof z.ZodNumber) return schema.isInt ? Int : Float;
  return undefined;
}

/** `describe` and `min` return a copy; the name stays with the schema that they were called on. */
function namedSource(schema: z.ZodType): z.ZodType {
  const parent = schema._zod.parent as z.ZodType | undefined;
  return schema.meta()?.id || !parent ? schema : namedSource(parent);
}

function declare(schema: z.ZodType, name: string, direction: Direction): ReturnTypeFuncValue {
  const { description } = schema;
  if (schema instanceof z.ZodEnum) {
    const values: object = { ...schema.enum };
    registerEnumType(values, { name, description });
    return values;
  }
  if (schema instanceof z.ZodUnion) {
    const members = schema.options.map((option) => objectType(option as z.ZodObject)());
    return createUnionType({
      name,
      description,
      types: () => members,
      resolveType: (value: Tagged) => value.__typename,
    }) as ReturnTypeFuncValue;
  }
  if (!(schema instanceof z.ZodObject)) throw new Error(`The schema ${name} has no GraphQL form.`);
  const type = classWithFields(schema, name, direction);
  if (direction === 'output') ObjectType(name, { description })(type);
  else InputType(name, { description, isOneOf: schema.meta()?.maxProperties === 1 })(type);
  return type;
}

/** A member of a union says which it is. */
export interface Tagged {
  __typename: string;
}

function classWithFields(schema: z.ZodObject, name: string, direction: Direction): Type {
  const type = Object.defineProperty(class {}, 'name', { value: name });
  for (const [key, field] of Object.entries<z.ZodType>(schema.shape)) {
    const fieldType = typeOf(field, direction);
    Field(() => fieldType, fieldOptions(field, direction))(type.prototype, key);
  }
  return type;
}

function fieldOptions(field: z.ZodType, direction: Direction): FieldOptions {
  const inner = unwrap(field);
  const acceptsNull = (schema: z.ZodType): boolean =>
    namedSource(schema) === Cell || schema instanceof z.ZodNullable;
  const mayBeNull = inner !== field || acceptsNull(field);
  const itemsMayBeNull = inner instanceof z.ZodArray && acceptsNull(inner.element as z.ZodType);
  const typeDescription =
    inner instanceof z.ZodArray ? undefined : namedSource(inner).meta()?.id && namedSource(inner).description;
  const description = field.description ?? inner.description;
  return {
    description: description === typeDescription ? undefined : description,
    nullable: itemsMayBeNull ? (mayBeNull ? 'itemsAndList' : 'items') : mayBeNull,
    defaultValue: direction === 'input' && field instanceof z.ZodDefault ? field.def.defaultValue : undefined,
  } as FieldOptions;
}
