import { AssayError, EvaluateSpec } from '#contract';
import { checkEvaluateSpec } from '#ml';
import type { SpecCheck } from './submission-context.js';

const FOR_REGRESSION = ['RMSE', 'MAE', 'R2'];

export const checkPromote: SpecCheck<'promote'> = async (spec, context) => {
  const model = await context.model(spec.model);
  if (model.name === null)
    throw new AssayError('INVALID_REQUEST', 'This model has no name, and so no versions. Train it with one.');
  if (spec.metric && FOR_REGRESSION.includes(spec.metric) !== (model.task === 'REGRESSION')) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `metric: ${spec.metric} does not apply to ${model.task}. Leave it out, or choose another.`,
    );
  }
  const dataset = await context.dataset(spec.dataset ?? model.datasetId);
  checkEvaluateSpec(
    EvaluateSpec.parse({
      models: [spec.model],
      dataset: dataset.id,
      rows: spec.dataset ? 'ALL' : 'HELD_OUT',
    }),
    [model],
    dataset,
  );
};
