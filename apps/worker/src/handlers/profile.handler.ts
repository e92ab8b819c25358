import type { JobHandler } from './job-handler.js';

export const profileHandler: JobHandler<'profile'> = {
  key: 'profile',
  async run({ dataset, ...options }, context) {
    const profile = await context.compute('profile', { ...options, table: await context.table(dataset) });
    return { profile: { datasetId: context.inputId('ds_', dataset), profile }, isDeterministic: true };
  },
};
