import { Validation } from '#contract';
import type { JobHandler } from './job-handler.js';

export const evaluateHandler: JobHandler<'evaluate'> = {
  key: 'evaluate',
  async run(spec, context) {
    const models = [];
    for (const ref of spec.models) {
      const { id, datasetId, validation } = await context.model(ref);
      const wasTrainedOnIt = datasetId === context.inputId('ds_', spec.dataset);
      models.push({
        id,
        path: await context.modelPath(ref),
        wasTrainedOnIt,
        validation: validation ?? Validation.parse({}),
      });
    }
    return {
      result: await context.compute('evaluate', { spec, table: await context.table(spec.dataset), models }),
      isDeterministic: true,
    };
  },
};
