import { Inject, Injectable } from '@nestjs/common';
import { AssayError, hasEnded, type JobError, type JobSpec, type WorkflowJob } from '#contract';
import {
  DATABASE,
  type Database,
  type FlowNode,
  FlowQueue,
  LOGGER,
  type Logger,
  type Transaction,
  type WorkflowRow,
} from '#platform';
import { UNFINISHED } from '../common/in-use.js';
import { SubmissionService } from '../submission/submission.service.js';
import { pinnedSpec } from './workflow-plan.js';
import { toWorkflow } from './workflow-row.js';

const isUnfinished = ({ status }: WorkflowJob): boolean => status === 'WAITING' || status === 'SUBMITTED';

/** Advances workflows. It is safe to repeat, to interrupt, and to run in many processes at once. */
@Injectable()
export class WorkflowDriver {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(LOGGER) private readonly logger: Logger,
    private readonly flows: FlowQueue,
    private readonly submission: SubmissionService,
  ) {}

  /** Submits the jobs that wait for no other, and leaves the rest to the workflow's flow. Never fails. */
  async launch(id: string): Promise<void> {
    const jobs = await this.advance(id, () => true);
    if (jobs?.some(isUnfinished)) await this.ensureFlow(id, jobs);
  }

  /** Adds again the flows that the queue has lost. */
  async restoreFlows(): Promise<void> {
    const running = await this.database.workflow.findMany({
      where: { status: 'RUNNING' },
      select: { id: true, jobsJson: true },
    });
    for (const { id, jobsJson } of running) await this.ensureFlow(id, JSON.parse(jobsJson) as WorkflowJob[]);
  }

  /** Called when the queue runs a flow's node. False until its job has ended, or been skipped. */
  async advanceNode({ workflowId, position }: FlowNode): Promise<boolean> {
    const jobs = await this.advance(workflowId, (other) => position === undefined || other === position);
    return (
      jobs !== undefined && !jobs.some((job, other) => (position ?? other) === other && isUnfinished(job))
    );
  }

  /** Wakes the nodes that wait for a job. */
  async onJobEnded(workflowId: string, jobId: string): Promise<void> {
    const jobs = (await this.advance(workflowId, () => false)) ?? [];
    const ended = jobs.findIndex((job) => job.jobId === jobId);
    const waiting = [...jobs.keys()].filter(
      (other) => other === ended || jobs[other].dependsOn.includes(ended),
    );
    await this.flows.wake(workflowId, waiting);
  }

  /** In one transaction, or a node that saw the cancelled jobs first would record a failure. */
  async cancel(id: string): Promise<void> {
    await this.database.$transaction(async (tx) => {
      const data = { status: 'CANCELLED', revision: { increment: 1 }, endedAt: new Date() };
      const [row] = await tx.workflow.updateManyAndReturn({ where: { id, status: 'RUNNING' }, data });
      await this.cancelJobs(id, tx);
      if (!row) return;
      const jobs = await this.withOutcomes(row, tx);
      for (const job of jobs) if (isUnfinished(job)) job.status = 'CANCELLED';
      await tx.workflow.updateMany({ where: { id }, data: { jobsJson: JSON.stringify(jobs) } });
    });
  }

  private async ensureFlow(id: string, jobs: readonly WorkflowJob[]): Promise<void> {
    const dependencies = jobs.map((job) => job.dependsOn);
    await this.flows
      .ensure(id, dependencies)
      .catch((err: unknown) => this.logger.warn({ err, workflowId: id }, 'Could not add a flow'));
  }

  /** Records outcomes, and submits the jobs that are ready, if `maySubmit` allows. Nothing if that must be retried. */
  private async advance(
    id: string,
    maySubmit: (position: number) => boolean,
  ): Promise<WorkflowJob[] | undefined> {
    try {
      for (;;) {
        const jobs = await this.tryToAdvance(id, maySubmit);
        if (jobs) return jobs;
      }
    } catch (err) {
      this.logger.warn({ err, workflowId: id }, 'Could not advance a workflow');
      return undefined;
    }
  }

  /** Nothing if another process changed the workflow meanwhile. One that is over has no jobs left. */
  private async tryToAdvance(
    id: string,
    maySubmit: (position: number) => boolean,
  ): Promise<WorkflowJob[] | undefined> {
    const row = await this.database.workflow.findUnique({ where: { id } });
    // A job may have been submitted just as the workflow was cancelled.
    if (row?.status === 'CANCELLED') await this.cancelJobs(id);
    if (row?.status !== 'RUNNING') return [];

    const specs = JSON.parse(row.specsJson) as JobSpec[];
    const jobs = await this.withOutcomes(row);
    for (const [position, job] of jobs.entries()) {
      if (job.status !== 'WAITING') continue;
      const failed = job.dependsOn.find(
        (other) => !isUnfinished(jobs[other]) && jobs[other].status !== 'SUCCEEDED',
      );
      if (failed !== undefined)
        Object.assign(job, { status: 'SKIPPED', error: skippedBecause(failed, jobs[failed]) });
      else if (maySubmit(position) && !job.dependsOn.some((other) => isUnfinished(jobs[other]))) {
        Object.assign(job, await this.submit(row, position, pinnedSpec(specs, jobs, position)));
      }
    }
    const status = jobs.some(isUnfinished)
      ? 'RUNNING'
      : jobs.every((job) => job.status === 'SUCCEEDED')
        ? 'SUCCEEDED'
        : 'FAILED';
    return JSON.stringify(jobs) === row.jobsJson || (await this.save(row, jobs, status)) ? jobs : undefined;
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
      if (!(error instanceof AssayError) || error.isRetryable) throw error;
      // A full project has room again once some jobs have ended.
      return error.code === 'QUOTA_EXCEEDED'
        ? {}
        : { status: 'FAILED', error: { code: error.code, message: error.message } };
    }
  }

  private async withOutcomes(row: WorkflowRow, tx: Transaction = this.database): Promise<WorkflowJob[]> {
    const rows = await tx.job.findMany({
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
    return (await this.database.workflow.updateMany({ where: { id, revision }, data })).count === 1;
  }

  private async cancelJobs(workflowId: string, tx: Transaction = this.database): Promise<void> {
    const data = { status: 'CANCELLED', endedAt: new Date() } as const;
    await tx.job.updateMany({ where: { workflowId, status: UNFINISHED }, data });
  }
}

function skippedBecause(position: number, { status, error }: WorkflowJob): JobError {
  if (status === 'SKIPPED' && error) return error;
  const outcome = error ? `failed: ${error.message}` : 'was cancelled.';
  return { code: 'DEPENDENCY_FAILED', message: `It depends on jobs[${position}], which ${outcome}` };
}
