import { z } from 'zod';
import { ChoiceMetric } from './metrics.js';
import { named } from '../common/schema.js';
import { SearchSpace } from './train-params.js';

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
