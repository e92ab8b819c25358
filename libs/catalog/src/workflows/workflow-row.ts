import type { JobSpec, Workflow, WorkflowJob, WorkflowStatus, WorkflowTrigger } from '#contract';
import type { Prisma, WorkflowRow } from '#platform';
import { newId } from '../common/ids.js';
import { planJobs } from './workflow-plan.js';

export function newWorkflowRow(
  projectId: string,
  specs: readonly JobSpec[],
  trigger: WorkflowTrigger,
  scheduleId?: string,
): Prisma.WorkflowCreateManyInput {
  const specsJson = JSON.stringify(specs);
  return {
    id: newId('wfl'),
    projectId,
    scheduleId,
    trigger,
    status: 'RUNNING',
    specsJson,
    jobsJson: JSON.stringify(planJobs(specs)),
  };
}

export function toWorkflow(row: WorkflowRow): Workflow {
  return {
    id: row.id,
    status: row.status as WorkflowStatus,
    scheduleId: row.scheduleId,
    trigger: row.trigger as WorkflowTrigger,
    jobs: JSON.parse(row.jobsJson) as WorkflowJob[],
    createdAt: row.createdAt.toISOString(),
    endedAt: row.endedAt?.toISOString() ?? null,
  };
}
