import type { JobHandler } from './job-handler.js';

export const profileHandler: JobHandler<'profile'> = {
  key: 'profile',
  async run({ dataset, seed, sampleSize }, context) {
    const { spark } = context;
    const work = { table: await context.table(dataset), seed, sampleSize };
    const profile = await (spark
      ? context.compute('sparkProfile', { ...work, spark: spark.place })
      : context.compute('profile', work));
    return { profile: { datasetId: context.inputId('ds_', dataset), profile }, isDeterministic: !spark };
  },
};
