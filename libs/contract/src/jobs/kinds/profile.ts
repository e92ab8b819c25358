import { z } from 'zod';
import { Ref } from '../../common/names.js';
import { named, Seed } from '../../common/schema.js';
import { MAX_PROFILE_SAMPLE_SIZE, Profile } from '../../datasets/profile.js';
import { defineJobKind } from '../job-kind.js';
import { ChosenEngine } from './shared-fields.js';

export const ProfileSpec = named(
  'ProfileSpec',
  z.strictObject({
    dataset: Ref,
    seed: Seed.optional().describe('For the samples.'),
    sampleSize: z
      .int()
      .min(0)
      .max(MAX_PROFILE_SAMPLE_SIZE)
      .optional()
      .describe('Rows in the sample for scatter plots.'),
    engine: ChosenEngine,
  }),
);
export type ProfileSpec = z.infer<typeof ProfileSpec>;

export const profile = defineJobKind({
  spec: ProfileSpec,
  result: Profile,
  resultIs: 'profile',
  reads: [{ type: 'dataset', field: 'dataset' }],
  writes: [],
  queue: 'jobs',
  isReusable: true,
  engine: (spec) => spec.engine,
  // Profiles start by themselves, and are of no use without their dataset.
  isCancelledWithInput: true,
});
