import { z } from 'zod';
import { ComparedMetric, EvaluateResult } from './evaluation.js';
import { Ref } from '../common/names.js';
import { Id, named } from '../common/schema.js';

export const PromoteSpec = named(
  'PromoteSpec',
  z.strictObject({
    model: Ref,
    metric: ComparedMetric.optional().describe('By default RMSE, or LOG_LOSS for classes.'),
    dataset: Ref.optional().describe(
      'Rows that neither model trained on. By default, those that this model held out.',
    ),
  }),
  'Promotes a version only if it beats the current one on the same rows.',
);
export type PromoteSpec = z.infer<typeof PromoteSpec>;

export const PromoteResult = named(
  'PromoteResult',
  z.object({
    promoted: z.boolean(),
    servedModelId: Id.describe('What the model’s name means now.'),
    metric: ComparedMetric,
    evaluation: EvaluateResult.nullable().describe(
      'The current version, then this one. Null if there was none to beat.',
    ),
  }),
);
export type PromoteResult = z.infer<typeof PromoteResult>;
