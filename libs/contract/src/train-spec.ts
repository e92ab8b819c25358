import { z } from 'zod';
import { Name, Ref } from './names.js';
import { named, Seed } from './schema.js';
import { Steps } from './steps.js';
import { TrainParams } from './train-params.js';

export const Algorithm = named('Algorithm', z.enum(['AUTO', 'LINEAR_REGRESSION', 'LOGISTIC_REGRESSION']));
export type Algorithm = z.infer<typeof Algorithm>;

export const Task = named('Task', z.enum(['REGRESSION', 'CLASSIFICATION']));
export type Task = z.infer<typeof Task>;

export const Validation = named(
  'Validation',
  z.strictObject({
    testFraction: z
      .number()
      .min(0)
      .lt(1)
      .default(0.2)
      .describe('The share of rows held out. 0 trains on all.'),
    folds: z.int().min(2).max(100).optional().describe('Also cross-validates on the training rows.'),
    seed: Seed.default(0),
  }),
);
export type Validation = z.infer<typeof Validation>;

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
    validation: Validation.prefault({}),
  }),
);
export type TrainSpec = z.infer<typeof TrainSpec>;
