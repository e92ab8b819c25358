import type { JobHandler } from './job-handler.js';

export const trainHandler: JobHandler<'train'> = {
  key: 'train',
  async run(spec, context) {
    const { dataset, table } = await context.dataset(spec.dataset);
    const { path, report } = await context.compute('train', { table, spec });
    return {
      model: { name: spec.name, datasetId: dataset.id, objectKey: await context.store(path), report },
    };
  },
};
