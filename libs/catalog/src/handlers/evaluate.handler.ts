import { Validation } from '#contract';
import { checkEvaluateSpec } from '#ml';
import type { JobHandler } from './job-handler.js';

export const evaluateHandler: JobHandler<'evaluate'> = {
  key: 'evaluate',

  check(spec, { inputs }) {
    const models = spec.models.map((ref) => inputs.model(ref));
    checkEvaluateSpec(spec, models, inputs.dataset(spec.dataset));
  },

  async run(spec, context) {
    const { inputs, files, compute } = context;
    const models = [];
    for (const model of spec.models.map((ref) => inputs.model(ref))) {
      models.push({
        id: model.id,
        path: await context.modelPath(model),
        wasTrainedOnIt: model.datasetId === inputs.dataset(spec.dataset).id,
        validation: model.validation ?? Validation.parse({}),
      });
    }
    const result = await compute('evaluate', { spec, table: await files.table(spec.dataset), models });
    return { result, isDeterministic: true };
  },
};
