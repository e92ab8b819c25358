import { z } from 'zod';
import { ALGORITHM_NAMES } from './algorithms/index.js';
import { ChoiceMetric } from './metrics.js';
import { Name, Ref } from '../common/names.js';
import { named, oneOf, Seed } from '../common/schema.js';
import { Steps } from '../datasets/steps.js';
import { Cell } from '../datasets/table.js';
import { Task } from './task.js';
import { TrainParams } from './train-params.js';
import { Search } from './train-search.js';

export * from './algorithms/index.js';
export * from './task.js';

export const Algorithm = named('Algorithm', z.enum(['AUTO', ...ALGORITHM_NAMES]));
export type Algorithm = z.infer<typeof Algorithm>;

export const Validation = named(
  'Validation',
  z.strictObject({
    testFraction: z
      .number()
      .min(0)
      .lt(1)
      .optional()
      .describe('The fraction of rows held out. 0 trains on all. By default 0.2, or 0 with no target.'),
    folds: z.int().min(2).max(100).optional().describe('Also cross-validates on the training rows.'),
    seed: Seed.default(0),
  }),
);
export type Validation = z.infer<typeof Validation>;

export const ClassWeights = oneOf(
  'ClassWeights',
  {
    strategy: named('ClassWeightStrategy', z.enum(['BALANCED'])).describe(
      'BALANCED gives each class the same total weight.',
    ),
    labels: z
      .array(named('LabelWeight', z.strictObject({ label: Cell, weight: z.number().min(1e-9).max(1e9) })))
      .min(1)
      .describe('A class that is not listed weighs 1.'),
  },
  'How much a training row of each class counts.',
);
export type ClassWeights = z.infer<typeof ClassWeights>;

export const TrainSpec = named(
  'TrainSpec',
  z.strictObject({
    dataset: Ref,
    name: Name.optional().describe('Stores the model as the next version of this name.'),
    target: z.string().optional().describe('The column to predict.'),
    features: z.array(z.string()).min(1).optional().describe('By default, every usable column.'),
    exclude: z.array(z.string()).optional(),
    algorithm: Algorithm.default('AUTO'),
    task: Task.optional().describe('By default, it follows from the algorithm and the target.'),
    steps: Steps.optional().describe('Preparation that belongs to the model, and is replayed at prediction.'),
    params: TrainParams.optional(),
    classWeights: ClassWeights.optional(),
    maxRows: z
      .int()
      .min(2)
      .optional()
      .describe('Trains on a seeded, stratified sample of at most this many rows.'),
    search: Search.optional().describe('Tries several settings of the parameters, and keeps the best.'),
    metric: ChoiceMetric.optional().describe('The metric that AUTO, search and importances use.'),
    timeBudgetSeconds: z
      .number()
      .positive()
      .optional()
      .describe(
        'For comparing candidates; the final fit comes after. By default 60 for AUTO, and none for search.',
      ),
    validation: Validation.prefault({}),
  }),
);
export type TrainSpec = z.infer<typeof TrainSpec>;
