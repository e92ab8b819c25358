import type { JobHandler } from './job-handler.js';

export const predictHandler: JobHandler<'predict'> = {
  key: 'predict',
  async run(spec, context) {
    const modelPath = await context.modelPath(spec.model);
    const input = await context.table(spec.dataset);
    const { table, result, warnings } = await context.compute('predictTable', {
      modelPath,
      table: input,
    });
    return { dataset: { ...(await context.storeTable(table)), name: spec.saveAs, warnings }, result };
  },
};
