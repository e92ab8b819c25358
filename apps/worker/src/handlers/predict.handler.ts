import type { JobHandler } from './job-handler.js';

export const predictHandler: JobHandler<'predict'> = {
  key: 'predict',
  async run(spec, context) {
    const modelPath = await context.modelPath(spec.model);
    const table = await context.table(spec.dataset);
    return context.tableOutput(
      await context.compute('predictTable', { modelPath, table, explain: spec.explain }),
      spec.saveAs,
    );
  },
};
