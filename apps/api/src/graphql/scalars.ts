import { GraphQLError, GraphQLID, GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import type { z } from 'zod';
import { Cell, Count, Id, Row } from '#contract';

function toLong(value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  throw new GraphQLError('Expected a whole number below 2^53.');
}

const scalarFor = (
  schema: z.ZodType,
  check: (value: unknown) => unknown = (value) => value,
): GraphQLScalarType =>
  new GraphQLScalarType({
    name: schema.meta()?.id ?? '',
    description: schema.description,
    serialize: check,
    parseValue: check,
    parseLiteral: (node, variables) => check(valueFromASTUntyped(node, variables)),
  });

export const SCALARS = new Map<z.ZodType, GraphQLScalarType>([
  [Id, GraphQLID],
  [Count, scalarFor(Count, toLong)],
  [Cell, scalarFor(Cell)],
  [Row, scalarFor(Row)],
]);
