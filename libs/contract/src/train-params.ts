import { z } from 'zod';
import { named } from './schema.js';

/** Limits and defaults belong to each algorithm, so they are checked when the algorithm is known. */
export const TrainParams = named(
  'TrainParams',
  z.strictObject({
    alpha: z.number().optional().describe('The strength of the penalty. By default 0: none.'),
    l1Ratio: z.number().optional().describe('The kind of penalty, from 0 (ridge, the default) to 1 (lasso).'),
    standardize: z
      .boolean()
      .optional()
      .describe('Whether the penalty falls on standardised coefficients (the default) or on raw ones.'),
    maxIterations: z.int().optional().describe('The most steps that an iterative solver takes.'),
    tolerance: z.number().optional().describe('An iterative solver stops when a step gains less than this.'),
    threshold: z
      .number()
      .optional()
      .describe('Of two classes, the last is predicted when its probability is above this. By default 0.5.'),
    maxCategories: z
      .int()
      .optional()
      .describe('The most categories that a feature keeps; rarer ones are pooled. By default 100.'),
  }),
);
export type TrainParams = z.infer<typeof TrainParams>;

export const ModelParams = named(
  'ModelParams',
  z.object({
    alpha: z.number().nullable(),
    l1Ratio: z.number().nullable(),
    standardize: z.boolean().nullable(),
    maxIterations: z.int().nullable(),
    tolerance: z.number().nullable(),
    threshold: z.number().nullable(),
    maxCategories: z.int().nullable(),
  }),
  'The parameters used, defaults included. Those that the algorithm does not take are null.',
);
export type ModelParams = z.infer<typeof ModelParams>;
