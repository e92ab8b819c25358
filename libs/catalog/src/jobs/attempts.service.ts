import { Inject, Injectable } from '@nestjs/common';
import type { AssayError, Job } from '#contract';
import {
  DATABASE,
  type Database,
  type Delivery,
  JobQueue,
  type JobRow,
  Prisma,
  type QueuedJob,
  SETTINGS,
  type Settings,
} from '#platform';
import { toJob } from './job-row.js';
import { after, LEASE_SECONDS } from './leases.js';
import { afterFailure, type RetryState } from './retries.js';

/** One run of a job. It may write to the job's row only while the row is RUNNING with its number. */
export interface Attempt {
  jobId: string;
  projectId: string;
  number: number;
  retries: RetryState;
}

export const attemptOf = (row: JobRow): Attempt => ({
  jobId: row.id,
  projectId: row.projectId,
  number: row.attempt,
  retries: { failures: row.failures, faults: row.faults },
});

export const leasedBy = ({ jobId, number }: Attempt): { id: string; attempt: number; status: 'RUNNING' } => ({
  id: jobId,
  attempt: number,
  status: 'RUNNING',
});

const isLeasedBy = ({ jobId, number }: Attempt): Prisma.Sql =>
  Prisma.sql`"id" = ${jobId} AND "attempt" = ${number} AND "status" = 'RUNNING'`;

/** The worker's side of a job's life: claim it, renew its lease, and fail or release it. */
@Injectable()
export class AttemptsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly queue: JobQueue,
  ) {}

  /** Nothing if the delivery is stale: a duplicate, or for a job that has ended. */
  async claim({ jobId, attempt }: Delivery): Promise<{ attempt: Attempt; job: Job } | undefined> {
    const [row] = await this.database.$queryRaw<(JobRow | undefined)[]>`
      UPDATE "Job" SET "status" = 'RUNNING', "attempt" = "attempt" + 1, "dueAt" = ${after(LEASE_SECONDS)},
        "startedAt" = coalesce("startedAt", now())
      WHERE "id" = ${jobId} AND "attempt" = ${attempt} AND "status" = 'QUEUED'
      RETURNING *`;
    return row && { attempt: attemptOf(row), job: toJob(row) };
  }

  /** Renews the lease and records progress. False once the job is cancelled or another attempt's. */
  async renew(attempt: Attempt, progress: number): Promise<boolean> {
    const changed = await this.database.$executeRaw`
      UPDATE "Job" SET "dueAt" = ${after(LEASE_SECONDS)}, "progress" = greatest("progress", ${progress})
      WHERE ${isLeasedBy(attempt)}`;
    return changed === 1;
  }

  /** Retries a transient error with exponential backoff. Any other ends the job. False if the attempt had lost its lease. */
  async fail(attempt: Attempt, error: AssayError): Promise<boolean> {
    const { failures, faults, backoffSeconds } = afterFailure(
      attempt.retries,
      error,
      this.settings.ASSAY_JOB_MAX_ATTEMPTS,
    );
    if (backoffSeconds !== undefined) return this.requeue(attempt, { failures, faults }, backoffSeconds);
    const message =
      error.isRetryable && failures > 1
        ? `${error.message} Gave up after ${failures} attempts.`
        : error.message;
    const { count } = await this.database.job.updateMany({
      where: leasedBy(attempt),
      data: {
        status: 'FAILED',
        failures,
        faults,
        errorJson: JSON.stringify({ code: error.code, message }),
        endedAt: new Date(),
      },
    });
    return count === 1;
  }

  /** For a worker that is stopping: the job goes back to the queue, with no failure counted. */
  async release(attempt: Attempt): Promise<void> {
    await this.requeue(attempt, attempt.retries, 0);
  }

  private async requeue(
    attempt: Attempt,
    { failures, faults }: RetryState,
    backoffSeconds: number,
  ): Promise<boolean> {
    const offers = await this.database.$queryRaw<QueuedJob[]>`
      UPDATE "Job" SET "status" = 'QUEUED', "progress" = 0, "childJobCount" = 0,
        "failures" = ${failures}, "faults" = ${faults}, "dueAt" = ${after(backoffSeconds)}
      WHERE ${isLeasedBy(attempt)}
      RETURNING "id" AS "jobId", "attempt", "kind", "onSpark", "backlog"`;
    await this.queue.enqueue(offers, backoffSeconds * 1000);
    return offers.length === 1;
  }
}
