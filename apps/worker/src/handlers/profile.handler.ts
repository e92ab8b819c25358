import type { JobHandler } from './job-handler.js';

export const profileHandler: JobHandler<'profile'> = {
  key: 'profile',
  async run(spec, context) {
    const { dataset, table } = await context.dataset(spec.dataset);
    return { profile: { datasetId: dataset.id, profile: await context.compute('profile', table) } };
  },
};
