import type { JobHandler } from './job-handler.js';

export const trainHandler: JobHandler<'train'> = {
  key: 'train',
  async run(spec, context) {
    const { name, dataset, steps = [], validation } = spec;
    const { path, report, isDeterministic } = await context.compute('train', {
      ...(await context.stepWork(dataset, steps)),
      spec,
    });
    const datasetId = context.inputId('ds_', dataset);
    return {
      model: { name, datasetId, objectKey: await context.store(path), report: { ...report, validation } },
      isDeterministic,
    };
  },
};
