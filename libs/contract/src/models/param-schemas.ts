import { z } from 'zod';
import { named } from '../common/schema.js';
import type { Param, ParamTable } from './algorithms/index.js';

const rangeFields = {
  scale: named('SearchScale', z.enum(['LINEAR', 'LOG']))
    .optional()
    .describe('How values are spaced in a range. By default LINEAR.'),
  steps: z
    .int()
    .min(2)
    .max(100)
    .optional()
    .describe('How many values GRID takes from a range. By default 5.'),
};

const rangeOf = (number: z.ZodNumber): z.ZodType =>
  z.strictObject({
    values: z.array(number).min(1).max(100).optional(),
    min: number.optional(),
    max: number.optional(),
    ...rangeFields,
  });

const listOf = (value: z.ZodType, maxLength: number): z.ZodType =>
  z.strictObject({ values: z.array(value).min(1).max(maxLength) });

const VALUES_OR_RANGE = 'Either values, or a range from min to max.';
const NumberChoices = named('NumberChoices', rangeOf(z.number()), VALUES_OR_RANGE);
const IntegerChoices = named('IntegerChoices', rangeOf(z.int()), VALUES_OR_RANGE);
const BooleanChoices = named('BooleanChoices', listOf(z.boolean(), 2));

/** The search space of a parameter of this type. */
export type SearchChoices<Value> = [Value] extends [number]
  ? { values?: number[]; min?: number; max?: number; scale?: 'LINEAR' | 'LOG'; steps?: number }
  : { values: Value[] };

function schemasOf(param: Param): { value: z.ZodType; choices: z.ZodType } {
  switch (param.kind) {
    case 'number':
      return { value: z.number(), choices: NumberChoices };
    case 'integer':
      return { value: z.int(), choices: IntegerChoices };
    case 'boolean':
      return { value: z.boolean(), choices: BooleanChoices };
    case 'enum': {
      const value = named(param.typeName, z.enum(param.values));
      return { value, choices: named(`${param.typeName}Choices`, listOf(value, param.values.length)) };
    }
  }
}

type Shape = Record<string, z.ZodType>;

/** The fields for these parameters: in a spec, in a model's report, and in a search. */
export function paramShapes(params: ParamTable): { train: Shape; model: Shape; search: Shape } {
  const [train, model, search]: Shape[] = [{}, {}, {}];
  for (const [name, param] of Object.entries(params)) {
    const { value, choices } = schemasOf(param);
    train[name] = param.description ? value.optional().describe(param.description) : value.optional();
    model[name] = value.nullable();
    search[name] = choices.optional();
  }
  return { train, model, search };
}
