import type { JobHandler } from './job-handler.js';

export const transformHandler: JobHandler<'transform'> = {
  key: 'transform',
  async run({ dataset, steps, saveAs }, context) {
    const { spark } = context;
    const work = await context.stepWork(dataset, steps);
    if (spark)
      return spark.adopt(await context.compute('sparkTransform', { ...work, spark: spark.place }), saveAs);
    return context.outputs.storeTable(await context.compute('transform', work), saveAs);
  },
};
