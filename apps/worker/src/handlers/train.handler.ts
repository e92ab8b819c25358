import type { JobHandler } from './job-handler.js';

export const trainHandler: JobHandler<'train'> = {
  key: 'train',
  async run(spec, context) {
    const table = await context.table(spec.dataset);
    const datasetId = context.inputId('ds_', spec.dataset);
    const { path, report } = await context.compute('train', { table, spec });
    return {
      model: { name: spec.name, datasetId, objectKey: await context.store(path), report },
      isDeterministic: true,
    };
  },
};
