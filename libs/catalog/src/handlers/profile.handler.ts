import type { JobHandler } from './job-handler.js';

export const profileHandler: JobHandler<'profile'> = {
  key: 'profile',

  // Any table that the engine can read has a profile.
  check: ({ dataset }, { schemas }) => schemas.table(dataset),

  async run({ dataset, seed, sampleSize }, { inputs, files, compute }) {
    const table = await files.table(dataset, { readsPiecemeal: true });
    const profile = await compute('profile', { table, seed, sampleSize });
    return { profile: { datasetId: inputs.dataset(dataset).id, profile }, isDeterministic: true };
  },
};
