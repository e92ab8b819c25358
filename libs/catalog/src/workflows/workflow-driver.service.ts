import { Injectable } from '@nestjs/common';
import { AssayError, hasEnded, type JobError, type JobSpec, type WorkflowJob } from '#contract';
import { Platform, type WorkflowRow } from '#platform';
import { UNFINISHED } from '../common/in-use.js';
import { SubmissionService } from '../jobs/submission.service.js';
import { pinnedSpec } from './workflow-plan.js';
import { toWorkflow } from './workflow-row.js';

const isOpen = ({ status }: WorkflowJob): boolean => status === 'WAITING' || status === 'SUBMITTED';

/** Moves workflows on. It is safe to repeat, to interrupt, and to run in many processes at once. */
@Injectable()
export class WorkflowDriver {
  constructor(
    private readonly platform: Platform,
    private readonly submission: SubmissionService,
  ) {}

  async advanceAll(): Promise<void> {
    const running = await this.platform.database.workflow.findMany({
      where: { status: 'RUNNING' },
      select: { id: true },
    });
    for (const { id } of running) await this.advance(id);
  }

  /** Never fails: the next round of `advanceAll` does what this could not. */
  async advance(id: string): Promise<void> {
    try {
      while (!(await this.tryToAdvance(id)));
    } catch (err) {
      this.platform.logger.warn({ err, workflowId: id }, 'Could not advance a workflow');
    }
  }

  async cancel(id: string): Promise<void> {
    const { database } = this.platform;
    for (;;) {
      const row = await database.workflow.findFirst({ where: { id, status: 'RUNNING' } });
      await this.cancelJobs(id);
      if (!row) return;
      const jobs = await this.withOutcomes(row);
      for (const job of jobs) if (isOpen(job)) job.status = 'CANCELLED';
      await this.save(row, jobs, 'CANCELLED');
    }
  }

  /** False if another process changed the workflow meanwhile. */
  private async tryToAdvance(id: string): Promise<boolean> {
    const row = await this.platform.database.workflow.findUnique({ where: { id } });
    // A job may have been submitted just as the workflow was cancelled.
    if (row?.status === 'CANCELLED') await this.cancelJobs(id);
    if (row?.status !== 'RUNNING') return true;

    const specs = JSON.parse(row.specsJson) as JobSpec[];
    const jobs = await this.withOutcomes(row);
    for (const [position, job] of jobs.entries()) {
      if (job.status !== 'WAITING') continue;
      const lost = job.dependsOn.find((other) => !isOpen(jobs[other]) && jobs[other].status !== 'SUCCEEDED');
      if (lost !== undefined)
        Object.assign(job, { status: 'SKIPPED', error: skippedBecause(lost, jobs[lost]) });
      else if (!job.dependsOn.some((other) => isOpen(jobs[other]))) {
        Object.assign(job, await this.submit(row, position, pinnedSpec(specs, jobs, position)));
      }
    }
    const status = jobs.some(isOpen)
      ? 'RUNNING'
      : jobs.every((job) => job.status === 'SUCCEEDED')
        ? 'SUCCEEDED'
        : 'FAILED';
    return JSON.stringify(jobs) === row.jobsJson || this.save(row, jobs, status);
  }

  private async submit(
    { id, projectId }: WorkflowRow,
    position: number,
    spec: JobSpec,
  ): Promise<Partial<WorkflowJob>> {
    try {
      // No client's key can hold a line break.
      const job = await this.submission.submit(projectId, spec, {
        wait: 0,
        idempotencyKey: `${id}\n${position}`,
        workflowId: id,
      });
      return { status: 'SUBMITTED', jobId: job.id };
    } catch (error) {
      if (!(error instanceof AssayError) || error.isPassing) throw error;
      // A full project has room again once some jobs have ended.
      return error.code === 'QUOTA_EXCEEDED'
        ? {}
        : { status: 'FAILED', error: { code: error.code, message: error.message } };
    }
  }

  private async withOutcomes(row: WorkflowRow): Promise<WorkflowJob[]> {
    const rows = await this.platform.database.job.findMany({
      where: { workflowId: row.id },
      select: { id: true, status: true, datasetId: true, modelId: true, errorJson: true },
    });
    return toWorkflow(row).jobs.map((job) => {
      const found = rows.find(({ id }) => id === job.jobId);
      if (job.status !== 'SUBMITTED' || (found && !hasEnded(found.status))) return job;
      if (!found)
        return { ...job, status: 'FAILED', error: { code: 'NOT_FOUND', message: 'Its job was deleted.' } };
      const { status, datasetId, modelId, errorJson } = found;
      return {
        ...job,
        status: status as WorkflowJob['status'],
        datasetId,
        modelId,
        error: JSON.parse(errorJson ?? 'null') as JobError | null,
      };
    });
  }

  private async save(
    { id, revision }: WorkflowRow,
    jobs: readonly WorkflowJob[],
    status: string,
  ): Promise<boolean> {
    const data = {
      status,
      jobsJson: JSON.stringify(jobs),
      revision: revision + 1,
      endedAt: status === 'RUNNING' ? null : new Date(),
    };
    return (await this.platform.database.workflow.updateMany({ where: { id, revision }, data })).count === 1;
  }

  private async cancelJobs(workflowId: string): Promise<void> {
    const data = { status: 'CANCELLED', endedAt: new Date() } as const;
    await this.platform.database.job.updateMany({ where: { workflowId, status: UNFINISHED }, data });
  }
}

function skippedBecause(position: number, { status, error }: WorkflowJob): JobError {
  if (status === 'SKIPPED' && error) return error;
  const fate = error ? `failed: ${error.message}` : 'was cancelled.';
  return { code: 'DEPENDENCY_FAILED', message: `It depends on jobs[${position}], which ${fate}` };
}
