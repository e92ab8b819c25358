import { z } from 'zod';
import { JobError } from './job.js';
import { JobKind, JobSpec } from './job-spec.js';
import { pageOf } from '../common/page.js';
import { Id, named, Timestamp } from '../common/schema.js';

export const WorkflowJobs = z
  .array(JobSpec)
  .min(1)
  .max(100)
  .describe('A job that names an earlier one’s output waits for it, and gets that very version.');

export const NewWorkflow = named('NewWorkflow', z.strictObject({ jobs: WorkflowJobs }));
export type NewWorkflow = z.infer<typeof NewWorkflow>;

export const WorkflowStatus = named(
  'WorkflowStatus',
  z.enum(['RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED', 'SKIPPED']),
);
export type WorkflowStatus = z.infer<typeof WorkflowStatus>;

export const WorkflowTrigger = named('WorkflowTrigger', z.enum(['MANUAL', 'CRON', 'NEW_VERSION']));
export type WorkflowTrigger = z.infer<typeof WorkflowTrigger>;

export const WorkflowJob = named(
  'WorkflowJob',
  z.object({
    kind: JobKind,
    status: named(
      'WorkflowJobStatus',
      z.enum(['WAITING', 'SUBMITTED', 'SUCCEEDED', 'FAILED', 'CANCELLED', 'SKIPPED']),
    ),
    dependsOn: z.array(z.int()).describe('Positions in the workflow, from 0.'),
    jobId: Id.nullable(),
    datasetId: Id.nullable(),
    modelId: Id.nullable(),
    error: JobError.nullable().describe('Why it failed, was refused or was skipped.'),
  }),
);
export type WorkflowJob = z.infer<typeof WorkflowJob>;

export const Workflow = named(
  'Workflow',
  z.object({
    id: Id,
    status: WorkflowStatus.describe(
      'SKIPPED is a schedule’s run that was due while its last one was still going.',
    ),
    scheduleId: Id.nullable(),
    trigger: WorkflowTrigger,
    jobs: z.array(WorkflowJob),
    createdAt: Timestamp,
    endedAt: Timestamp.nullable(),
  }),
  'One run of a list of jobs.',
);
export type Workflow = z.infer<typeof Workflow>;
export const WorkflowPage = pageOf('WorkflowPage', Workflow);

export const WorkflowFilter = z.strictObject({
  scheduleId: Id.optional().describe('Only the runs of this schedule.'),
});
export type WorkflowFilter = z.infer<typeof WorkflowFilter>;
