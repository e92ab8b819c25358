import type { JobHandler } from './job-handler.js';

export const transformHandler: JobHandler<'transform'> = {
  key: 'transform',
  async run({ dataset, steps, saveAs }, context) {
    return context.outputs.storeTable(
      await context.compute('transform', await context.stepWork(dataset, steps)),
      saveAs,
    );
  },
};
