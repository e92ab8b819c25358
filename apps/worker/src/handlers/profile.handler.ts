import type { JobHandler } from './job-handler.js';

export const profileHandler: JobHandler<'profile'> = {
  key: 'profile',
  async run(spec, context) {
    const table = await context.table(spec.dataset);
    return {
      profile: {
        datasetId: context.inputId('ds_', spec.dataset),
        profile: await context.compute('profile', table),
      },
    };
  },
};
