import { z } from 'zod';
import { JobSpec } from './job-spec.js';
import { Name } from '../common/names.js';
import { pageOf } from '../common/page.js';
import { Id, named, Timestamp } from '../common/schema.js';
import { WorkflowJobs } from './workflow.js';

const Cron = z.string().max(200).describe('Five fields, or six with seconds first.');
const Timezone = z.string().max(100).describe('Such as Europe/Berlin.');
const OnNewVersionOf = Name.describe('Instead of cron: runs whenever this dataset name gets a new version.');

export const NewSchedule = named(
  'NewSchedule',
  z
    .strictObject({
      name: Name,
      cron: Cron.optional(),
      timezone: Timezone.default('UTC'),
      onNewVersionOf: OnNewVersionOf.optional(),
      jobs: WorkflowJobs,
      paused: z.boolean().default(false),
    })
    .refine(
      (schedule) => (schedule.cron === undefined) !== (schedule.onNewVersionOf === undefined),
      'give either cron or onNewVersionOf',
    ),
);
export type NewSchedule = z.infer<typeof NewSchedule>;

export const ScheduleChange = named(
  'ScheduleChange',
  z
    .strictObject({
      name: Name,
      cron: Cron,
      timezone: Timezone,
      onNewVersionOf: OnNewVersionOf,
      jobs: WorkflowJobs,
      paused: z.boolean(),
    })
    .partial()
    .refine(
      (change) => change.cron === undefined || change.onNewVersionOf === undefined,
      'give cron or onNewVersionOf, not both',
    ),
  'Only what is given changes. Either of cron and onNewVersionOf replaces the other.',
);
export type ScheduleChange = z.infer<typeof ScheduleChange>;

export const Schedule = named(
  'Schedule',
  z.object({
    id: Id,
    name: z.string(),
    cron: z.string().nullable(),
    timezone: z.string(),
    onNewVersionOf: z.string().nullable(),
    jobs: z.array(JobSpec),
    paused: z.boolean(),
    nextRuns: z.array(Timestamp).describe('The next five. Empty while paused, or without cron.'),
    createdAt: Timestamp,
  }),
);
export type Schedule = z.infer<typeof Schedule>;
export const SchedulePage = pageOf('SchedulePage', Schedule);
