import { z } from 'zod';
import { ChoiceMetric } from './metrics.js';
import { Count, named } from '../common/schema.js';
import { ModelParams } from './train-params.js';
import { Algorithm } from './train-spec.js';

export const LeaderboardEntry = named(
  'LeaderboardEntry',
  z.object({
    status: named('LeaderboardStatus', z.enum(['CHOSEN', 'SCORED', 'BASELINE', 'SKIPPED'])),
    algorithm: Algorithm.nullable().describe('Null for the baseline, which ignores the features.'),
    params: ModelParams.nullable(),
    metric: ChoiceMetric,
    score: z.number().nullable().describe('The mean over validation sets drawn from the training rows.'),
    scoreStddev: z.number().nullable(),
    rowCount: Count.describe('The rows that it was scored on.'),
    reason: z.string().nullable().describe('Why it has no score.'),
  }),
);
export type LeaderboardEntry = z.infer<typeof LeaderboardEntry>;

export const Importances = named(
  'Importances',
  z.object({
    metric: ChoiceMetric,
    isHeldOut: z.boolean().describe('False when there are no test rows, and training rows were used.'),
    rowCount: Count,
    features: z.array(
      named('Importance', z.object({ feature: z.string(), mean: z.number(), stddev: z.number() })),
    ),
  }),
  'How much worse the metric gets when a feature is shuffled, over several shuffles. Largest first.',
);
export type Importances = z.infer<typeof Importances>;
