import { Inject, Injectable } from '@nestjs/common';
import type { JobSpec, WorkflowTrigger } from '#contract';
import {
  DATABASE,
  type Database,
  type Prisma,
  type ScheduleRow,
  TickQueue,
  type Transaction,
} from '#platform';
import { WorkflowDriver } from '../workflows/workflow-driver.service.js';
import { newWorkflowRow } from '../workflows/workflow-row.js';
import { nextTicks } from './cron.js';

// A tick that the queue has not delivered by then counts as lost.
const TICK_TIMEOUT_MS = 2000;

/** Starts schedules' runs. Only the process that advances the schedule's row starts the run, so each starts once. */
@Injectable()
export class Scheduler {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly ticks: TickQueue,
    private readonly driver: WorkflowDriver,
  ) {}

  /** The queue says that a schedule is due. */
  async tick(scheduleId: string): Promise<void> {
    const row = await this.database.schedule.findUnique({ where: { id: scheduleId } });
    if (row?.nextRunAt) await this.runIfDue(row);
    else await this.ticks.set(scheduleId, undefined);
  }

  /** Starts the runs whose tick was lost, and those that new dataset versions trigger. */
  async catchUp(): Promise<void> {
    for (const row of await this.database.schedule.findMany({
      where: { nextRunAt: { lt: new Date(Date.now() - TICK_TIMEOUT_MS) } },
    })) {
      await this.runIfDue(row);
      await this.ticks.set(row.id, { cron: row.cron ?? '', timezone: row.timezone });
    }
    const outdated = await this.database.$queryRaw<(ScheduleRow & { version: number })[]>`
      SELECT s.*, newest."version" FROM "Schedule" s, LATERAL (
        SELECT max("version") AS "version" FROM "Dataset" WHERE "projectId" = s."projectId" AND "name" = s."onNewVersionOf") newest
      WHERE NOT s."paused" AND newest."version" > s."seenVersion"
        AND NOT EXISTS (SELECT FROM "Workflow" WHERE "scheduleId" = s."id" AND "status" = 'RUNNING')`;
    for (const row of outdated) await this.start(row, 'NEW_VERSION', { seenVersion: row.version });
  }

  /** However many ticks were missed, there is one run for them all. */
  private async runIfDue(row: ScheduleRow): Promise<void> {
    const now = new Date();
    if (row.cron === null || !row.nextRunAt || row.nextRunAt > now) return;
    await this.start(
      row,
      'CRON',
      { nextRunAt: nextTicks(row.cron, row.timezone, now, 1).at(0) ?? null },
      now,
    );
  }

  private async start(
    row: ScheduleRow,
    trigger: WorkflowTrigger,
    advanced: Prisma.ScheduleUpdateInput,
    now: Date = new Date(),
  ): Promise<void> {
    const { id, projectId, nextRunAt, seenVersion } = row;
    // Dated now, and not by its insert, which may come after the next tick's time.
    const run = {
      ...newWorkflowRow(projectId, JSON.parse(row.specsJson) as JobSpec[], trigger, id),
      createdAt: now,
    };
    await this.database.$transaction(async (tx) => {
      const { count } = await tx.schedule.updateMany({
        where: { id, nextRunAt, seenVersion },
        data: advanced,
      });
      if (count === 0) return;
      const isSkipped = trigger === 'CRON' && (await isRunning(tx, id));
      await tx.workflow.createMany({
        data: isSkipped ? { ...run, status: 'SKIPPED', jobsJson: '[]', endedAt: new Date() } : run,
      });
    });
    await this.driver.launch(run.id);
  }
}

const isRunning = async (tx: Transaction, scheduleId: string): Promise<boolean> =>
  (await tx.workflow.count({ where: { scheduleId, status: 'RUNNING' } })) > 0;
