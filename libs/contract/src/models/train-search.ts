import { z } from 'zod';
import { ChoiceMetric } from './metrics.js';
import { named, unwrap } from '../common/schema.js';
import { TrainParams } from './train-params.js';

const rangeFields = {
  scale: named('SearchScale', z.enum(['LINEAR', 'LOG']))
    .optional()
    .describe('How a range is spread. By default LINEAR.'),
  steps: z
    .int()
    .min(2)
    .max(100)
    .optional()
    .describe('How many values GRID takes from a range. By default 5.'),
};

const NumberChoices = named(
  'NumberChoices',
  z.strictObject({
    values: z.array(z.number()).min(1).max(100).optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    ...rangeFields,
  }),
  'Either values, or a range from min to max.',
);

const IntegerChoices = named(
  'IntegerChoices',
  z.strictObject({
    values: z.array(z.int()).min(1).max(100).optional(),
    min: z.int().optional(),
    max: z.int().optional(),
    ...rangeFields,
  }),
  'Either values, or a range from min to max.',
);

const BooleanChoices = named(
  'BooleanChoices',
  z.strictObject({ values: z.array(z.boolean()).min(1).max(2) }),
);

function choicesFor(param: z.ZodType): z.ZodType {
  if (!(param instanceof z.ZodNumber)) return BooleanChoices;
  return param.safeParse(0.5).success ? NumberChoices : IntegerChoices;
}

export const SearchSpace = named(
  'SearchSpace',
  z.strictObject(
    Object.fromEntries(
      Object.entries(TrainParams.shape).map(([name, param]) => [name, choicesFor(unwrap(param)).optional()]),
    ) as {
      [Name in keyof TrainParams]-?: z.ZodOptional<
        NonNullable<TrainParams[Name]> extends number ? typeof NumberChoices : typeof BooleanChoices
      >;
    },
  ),
);
export type SearchSpace = z.infer<typeof SearchSpace>;

export const MAX_SEARCH_SETTINGS = 500;

export const Search = named(
  'Search',
  z.strictObject({
    method: named('SearchMethod', z.enum(['GRID', 'RANDOM'])).default('GRID'),
    params: SearchSpace,
    count: z
      .int()
      .min(1)
      .max(MAX_SEARCH_SETTINGS)
      .optional()
      .describe('How many settings RANDOM draws. By default 20.'),
    metric: ChoiceMetric.optional().describe('By default, the metric of the spec.'),
  }),
);
export type Search = z.infer<typeof Search>;
