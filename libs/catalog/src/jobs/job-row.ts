import {
  chosenKey,
  type Job,
  type JobError,
  type JobInput,
  type JobKind,
  type JobResult,
  type JobSpec,
  kindOf,
  runsOnSpark,
} from '#contract';
import type { JobRow, Prisma } from '#platform';
import { newId } from '../common/ids.js';

export function newJobRow(
  projectId: string,
  spec: JobSpec,
  inputs: readonly JobInput[],
  timeLimitSeconds: number,
): Prisma.JobCreateManyInput {
  return {
    id: newId('job'),
    projectId,
    kind: kindOf(chosenKey(spec)),
    specJson: JSON.stringify(spec),
    onSpark: runsOnSpark(spec),
    inputRefs: inputs.map((input) => input.ref),
    inputIds: inputs.map((input) => input.id),
    timeLimitSeconds,
  };
}

export function toJob(row: JobRow): Job {
  return {
    id: row.id,
    kind: row.kind as JobKind,
    status: row.status,
    progress: row.progress,
    spec: JSON.parse(row.specJson) as JobSpec,
    inputs: row.inputIds.map((id, index) => ({ ref: row.inputRefs[index], id })),
    result: JSON.parse(row.resultJson ?? 'null') as JobResult | null,
    error: JSON.parse(row.errorJson ?? 'null') as JobError | null,
    datasetId: row.datasetId,
    modelId: row.modelId,
    workflowId: row.workflowId,
    reuse: row.reuse,
    reusedJobId: row.reusedJobId,
    attempts: row.attempt,
    childJobCount: row.childJobCount,
    timeLimitSeconds: row.timeLimitSeconds,
    createdAt: row.createdAt.toISOString(),
    startedAt: row.startedAt?.toISOString() ?? null,
    endedAt: row.endedAt?.toISOString() ?? null,
  };
}
