import type { JobSpec as JobSpecInput } from '#client';
import {
  DriftResult,
  EvaluateResult,
  Job,
  JobSpec,
  OutliersResult,
  PromoteResult,
  StepReport,
} from '#contract';
import { type ListPage, listPageOf, operation } from '../call.js';
import type { Versioned } from '../refs.js';
import { getResult, resultOperation } from '../result-operation.js';
import { fieldsOf } from '../selection.js';

/** A job without its spec and result, which can be large. */
export type JobState = Omit<Job, 'spec' | 'result'> & { dataset: Versioned | null; model: Versioned | null };

const STATE = `${fieldsOf(Job.omit({ spec: true, result: true }))} dataset { id name version } model { id name version }`;

export const listJobs = operation<{ status?: string; kind?: string }, { page: ListPage<JobState> }>(
  `query Jobs($status: JobStatus, $kind: JobKind, $after: String) {
    page: jobs(status: $status, kind: $kind, first: 30, after: $after) ${listPageOf(STATE)}
  }`,
);

export const getJob = operation<{ id: string }, { job: JobState }>(
  `query Job($id: ID!) { job(id: $id) { ${STATE} } }`,
);

export const watchJob = operation<{ id: string }, { job: JobState }>(
  `subscription WatchJob($id: ID!) { job: jobUpdated(id: $id) { ${STATE} } }`,
);

export const getJobSpec = operation<{ id: string }, { job: { spec: JobSpec } }>(
  `query JobSpec($id: ID!) { job(id: $id) { spec { ${fieldsOf(JobSpec)} } } }`,
);

export const submitJob = operation<{ spec: JobSpecInput }, { submitJob: { id: string } }>(
  'mutation SubmitJob($spec: JobSpec!) { submitJob(spec: $spec) { id status } }',
);

export const cancelJob = operation<{ id: string }, unknown>(
  'mutation CancelJob($id: ID!) { cancelJob(id: $id) { id status } }',
);

export const getOutliersResult = getResult(OutliersResult);
export const getEvaluation = getResult(EvaluateResult);
export const getDrift = getResult(DriftResult);
export const getPromotion = getResult(PromoteResult);
export const getStepReports = resultOperation<{ steps: StepReport[] }>(
  'TableResult',
  `steps { ${fieldsOf(StepReport)} }`,
);
