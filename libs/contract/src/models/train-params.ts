import { z } from 'zod';
import { named } from '../common/schema.js';

/** Limits and defaults belong to each algorithm, so they are checked when the algorithm is known. */
export const TrainParams = named(
  'TrainParams',
  z.strictObject({
    alpha: z.number().optional().describe('The strength of the penalty. By default 0: none.'),
    l1Ratio: z.number().optional().describe('The kind of penalty, from 0 (ridge, the default) to 1 (lasso).'),
    standardize: z
      .boolean()
      .optional()
      .describe(
        'Whether a penalty, KMEANS or PCA works on standardised features (the default) or on raw ones.',
      ),
    maxIterations: z.int().optional().describe('The most steps that an iterative solver takes.'),
    tolerance: z.number().optional().describe('An iterative solver stops when a step gains less than this.'),
    threshold: z
      .number()
      .optional()
      .describe('Of two classes, the last is predicted when its probability is above this. By default 0.5.'),
    treeCount: z.int().optional().describe('Trees in a forest; the most rounds of boosting.'),
    maxDepth: z.int().optional(),
    maxLeaves: z.int().optional(),
    minRowsPerLeaf: z.int().optional(),
    maxBins: z
      .int()
      .optional()
      .describe('The most distinct thresholds, plus one, that a numeric feature offers to trees.'),
    featureFraction: z
      .number()
      .optional()
      .describe('The share of the features that each split may choose from.'),
    rowFraction: z.number().optional().describe('The share of the rows that each tree is grown on.'),
    learningRate: z.number().optional(),
    l2: z.number().optional().describe('The penalty on the leaves of boosted trees.'),
    earlyStoppingRounds: z
      .int()
      .optional()
      .describe('Boosting stops after so many rounds with no gain. 0 never stops.'),
    earlyStoppingFraction: z
      .number()
      .optional()
      .describe('The share of the training rows that early stopping is judged on.'),
    k: z.int().optional().describe('Clusters for KMEANS, components for PCA.'),
    restarts: z.int().optional().describe('KMEANS keeps the best of so many starts.'),
    rowsPerTree: z.int().optional().describe('For ISOLATION_FOREST.'),
    contamination: z
      .number()
      .optional()
      .describe('The share of the training rows that ISOLATION_FOREST calls outliers.'),
    maxCategories: z
      .int()
      .optional()
      .describe('The most categories that a feature keeps; rarer ones are pooled. By default 100.'),
  }),
);
export type TrainParams = z.infer<typeof TrainParams>;

export const ModelParams = named(
  'ModelParams',
  z.object(
    Object.fromEntries(
      Object.entries(TrainParams.shape).map(([name, param]) => [name, param.unwrap().nullable()]),
    ) as unknown as {
      [Name in keyof TrainParams]-?: z.ZodNullable<z.ZodType<NonNullable<TrainParams[Name]>>>;
    },
  ),
  'The parameters used, defaults included. Those that the algorithm does not take are null.',
);
export type ModelParams = z.infer<typeof ModelParams>;
