import { z } from 'zod';
import { named } from '../common/schema.js';
import { ALL_PARAMS, type AllParams, type ParamName } from './algorithms/index.js';
import { paramShapes, type SearchChoices } from './param-schemas.js';

type Optional<Value> = z.ZodOptional<z.ZodType<Value, Value>>;

const { train, model, search } = paramShapes(ALL_PARAMS);

/** Limits and defaults belong to each algorithm, so they are checked when the algorithm is known. */
export const TrainParams = named(
  'TrainParams',
  z.strictObject(train as { [Name in ParamName]: Optional<AllParams[Name]> }),
);
export type TrainParams = z.infer<typeof TrainParams>;

export const ModelParams = named(
  'ModelParams',
  z.object(model as { [Name in ParamName]: z.ZodNullable<z.ZodType<AllParams[Name]>> }),
  'The parameters used, defaults included. Those that the algorithm does not take are null.',
);
export type ModelParams = z.infer<typeof ModelParams>;

export const SearchSpace = named(
  'SearchSpace',
  z.strictObject(search as { [Name in ParamName]: Optional<SearchChoices<AllParams[Name]>> }),
);
export type SearchSpace = z.infer<typeof SearchSpace>;
