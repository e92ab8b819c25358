import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import {
  AssayError,
  type JobSpec,
  type Page,
  type PageQuery,
  type Workflow,
  type WorkflowFilter,
} from '#contract';
import { DATABASE, type Database } from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { pageArguments, toPage } from '../common/paging.js';
import { findById } from '../common/refs.js';
import { SpecChecker } from '../submission/spec-checker.service.js';
import { Quotas } from '../storage/quotas.service.js';
import { WorkflowDriver } from './workflow-driver.service.js';
import { planJobs } from './workflow-plan.js';
import { newWorkflowRow, toWorkflow } from './workflow-row.js';

const POLL_INTERVAL_MS = 200;

export interface StartOptions {
  wait: number;
  idempotencyKey?: string;
}

@Injectable()
export class WorkflowsService implements OnModuleDestroy {
  private isStopping = false;

  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly driver: WorkflowDriver,
    private readonly checker: SpecChecker,
    private readonly quotas: Quotas,
  ) {}

  async start(
    projectId: string,
    specs: readonly JobSpec[],
    { wait, idempotencyKey }: StartOptions,
    scheduleId?: string,
  ): Promise<Workflow> {
    const idempotency = new Idempotency(
      projectId,
      idempotencyKey,
      scheduleId ? { run: scheduleId } : { workflow: specs },
    );
    let id = await idempotency.findEarlier(this.database);
    if (!id) {
      await this.check(projectId, specs);
      await this.quotas.requireRoomForJob(projectId);
      const data = newWorkflowRow(projectId, specs, 'MANUAL', scheduleId);
      id = await this.database.$transaction(
        async (tx) => (await idempotency.claim(tx, data.id)) ?? (await tx.workflow.create({ data })).id,
      );
      await this.driver.launch(id);
    }
    return this.get(projectId, id, wait);
  }

  /** Checks the jobs that wait for no other. The inputs of the rest do not exist yet. */
  async check(projectId: string, specs: readonly JobSpec[]): Promise<void> {
    for (const [position, { dependsOn }] of planJobs(specs).entries()) {
      if (dependsOn.length > 0) continue;
      await this.checker.check(projectId, specs[position]).catch((error: unknown) => {
        throw error instanceof AssayError
          ? new AssayError(error.code, `jobs[${position}]: ${error.message}`, error)
          : error;
      });
    }
  }

  async get(projectId: string, id: string, waitSeconds: number = 0): Promise<Workflow> {
    const deadline = Date.now() + waitSeconds * 1000;
    for (;;) {
      const row = await findById('workflow', id, () =>
        this.database.workflow.findFirst({ where: { id, projectId } }),
      );
      if (row.endedAt || Date.now() >= deadline || this.isStopping) return toWorkflow(row);
      await sleep(POLL_INTERVAL_MS);
    }
  }

  async list(
    projectId: string,
    { scheduleId, ...query }: PageQuery & WorkflowFilter,
  ): Promise<Page<Workflow>> {
    return toPage(
      await this.database.workflow.findMany(pageArguments({ projectId, scheduleId }, query)),
      query.limit,
      toWorkflow,
    );
  }

  async cancel(projectId: string, id: string): Promise<Workflow> {
    await this.get(projectId, id);
    await this.driver.cancel(id);
    return this.get(projectId, id);
  }

  /** Deletes the record. Its jobs and their outputs stay. */
  async delete(projectId: string, id: string): Promise<void> {
    if (!(await this.get(projectId, id)).endedAt)
      throw new AssayError('IN_USE', 'The workflow is RUNNING. Cancel it first.');
    await this.database.workflow.deleteMany({ where: { id } });
  }

  onModuleDestroy(): void {
    this.isStopping = true;
  }
}
