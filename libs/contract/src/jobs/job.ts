import { z } from 'zod';
import { pageOf, Wait } from '../common/page.js';
import { Id, named, Timestamp } from '../common/schema.js';
import { JobKind, JobSpec } from './job-spec.js';
import { JOB_KINDS } from './kinds/index.js';

export const JobResult = named(
  'JobResult',
  z.union([...new Set(Object.values(JOB_KINDS).map((kind) => kind.result))]),
);
export type JobResult = z.infer<typeof JobResult>;

export const JobStatus = named(
  'JobStatus',
  z.enum(['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED']),
);
export type JobStatus = z.infer<typeof JobStatus>;

export const hasEnded = (status: JobStatus): boolean => status !== 'QUEUED' && status !== 'RUNNING';

export const JobInput = named(
  'JobInput',
  z.object({ ref: z.string(), id: Id }),
  'What a reference in the spec meant when the job was submitted.',
);
export type JobInput = z.infer<typeof JobInput>;

export const JobError = named('JobError', z.object({ code: z.string(), message: z.string() }));
export type JobError = z.infer<typeof JobError>;

export const REUSE_DESCRIPTION =
  'Whether the job may take the result of an earlier one that did the same work.';

export const Job = named(
  'Job',
  z.object({
    id: Id,
    kind: JobKind,
    status: JobStatus,
    progress: z.number().describe('From 0 to 1.'),
    spec: JobSpec,
    inputs: z.array(JobInput),
    result: JobResult.nullable(),
    error: JobError.nullable().describe('Why it failed.'),
    datasetId: Id.nullable().describe('The dataset that it made.'),
    modelId: Id.nullable().describe('The model that it made.'),
    workflowId: Id.nullable().describe('The workflow that submitted it.'),
    reuse: z.boolean().describe(REUSE_DESCRIPTION),
    reusedJobId: Id.nullable().describe('The job whose result it took.'),
    attempts: z.int().describe('How many times it has been started.'),
    childJobCount: z.int().describe('How many pieces of its work were done by child jobs.'),
    timeLimitSeconds: z.number(),
    createdAt: Timestamp,
    startedAt: Timestamp.nullable(),
    endedAt: Timestamp.nullable(),
  }),
);
export type Job = z.infer<typeof Job>;
export const JobPage = pageOf('JobPage', Job);

export const JobFilter = z.strictObject({ status: JobStatus.optional(), kind: JobKind.optional() });
export type JobFilter = z.infer<typeof JobFilter>;

export const WaitQuery = z.strictObject({
  wait: Wait.default(0).describe('Delays the response until the work ends, for at most this many seconds.'),
});
export type WaitQuery = z.infer<typeof WaitQuery>;

export const SubmitQuery = WaitQuery.extend({
  timeLimitSeconds: z.coerce
    .number()
    .positive()
    .optional()
    .describe('How long the job may run. The server’s own limit is the default and the maximum.'),
});
export type SubmitQuery = z.infer<typeof SubmitQuery>;
