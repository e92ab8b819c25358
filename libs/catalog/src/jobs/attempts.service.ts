import { Injectable } from '@nestjs/common';
import type { AssayError, Job } from '#contract';
import { type Delivery, type JobRow, type Offer, Platform, Prisma } from '#platform';
import { toJob } from './job-row.js';

const LEASE_SECONDS = 10;
const LONGEST_BACKOFF_SECONDS = 60;
// Work that kills its child or meets a bug is likely to do so again.
const MOST_FAULTY_ATTEMPTS = 3;

/** One run of a job. It may write to the job's row only while the row is RUNNING with its number. */
export interface Attempt {
  jobId: string;
  projectId: string;
  number: number;
  earlierFailures: number;
}

export const heldBy = ({ jobId, number }: Attempt): { id: string; attempt: number; status: 'RUNNING' } => ({
  id: jobId,
  attempt: number,
  status: 'RUNNING',
});

const isHeldBy = ({ jobId, number }: Attempt): Prisma.Sql =>
  Prisma.sql`"id" = ${jobId} AND "attempt" = ${number} AND "status" = 'RUNNING'`;

// The database's clock throughout: the workers' clocks need not agree.
const after = (seconds: number): Prisma.Sql => Prisma.sql`now() + make_interval(secs => ${seconds})`;

/** The worker's side of a job's life: claim, hold, and give up. */
@Injectable()
export class AttemptsService {
  constructor(private readonly platform: Platform) {}

  /** Nothing if the delivery is stale: a duplicate, or for a job that has ended. */
  async claim({ jobId, attempt }: Delivery): Promise<{ attempt: Attempt; job: Job } | undefined> {
    const [row] = await this.platform.database.$queryRaw<(JobRow | undefined)[]>`
      UPDATE "Job" SET "status" = 'RUNNING', "attempt" = "attempt" + 1, "dueAt" = ${after(LEASE_SECONDS)},
        "startedAt" = coalesce("startedAt", now())
      WHERE "id" = ${jobId} AND "attempt" = ${attempt} AND "status" = 'QUEUED'
      RETURNING *`;
    if (!row) return undefined;
    const { projectId, attempt: number, failures: earlierFailures } = row;
    return { attempt: { jobId, projectId, number, earlierFailures }, job: toJob(row) };
  }

  /** Renews the lease and records progress. False once the job is cancelled or another attempt's. */
  async renew(attempt: Attempt, progress: number): Promise<boolean> {
    const changed = await this.platform.database.$executeRaw`
      UPDATE "Job" SET "dueAt" = ${after(LEASE_SECONDS)}, "progress" = greatest("progress", ${progress})
      WHERE ${isHeldBy(attempt)}`;
    return changed === 1;
  }

  /** Retries a passing fault after a pause that doubles each time. Anything else ends the job. False if it was not held. */
  async fail(attempt: Attempt, error: AssayError): Promise<boolean> {
    const { database, settings } = this.platform;
    const failures = attempt.earlierFailures + 1;
    const isOutage = error.code === 'UNAVAILABLE' || error.code === 'WORKER_LOST';
    const allowed = Math.min(settings.ASSAY_JOB_MAX_ATTEMPTS, isOutage ? Infinity : MOST_FAULTY_ATTEMPTS);
    if (error.isPassing && failures < allowed) {
      return this.requeue(attempt, failures, Math.min(2 ** (failures - 1), LONGEST_BACKOFF_SECONDS));
    }
    const message =
      error.isPassing && failures > 1
        ? `${error.message} Gave up after ${failures} attempts.`
        : error.message;
    const { count } = await database.job.updateMany({
      where: heldBy(attempt),
      data: {
        status: 'FAILED',
        failures,
        errorJson: JSON.stringify({ code: error.code, message }),
        endedAt: new Date(),
      },
    });
    return count === 1;
  }

  /** For a worker that is stopping: the job goes back to the queue, with no failure counted. */
  async giveBack(attempt: Attempt): Promise<void> {
    await this.requeue(attempt, attempt.earlierFailures, 0);
  }

  private async requeue(attempt: Attempt, failures: number, pauseSeconds: number): Promise<boolean> {
    const { database, queue } = this.platform;
    const offers = await database.$queryRaw<Offer[]>`
      UPDATE "Job" SET "status" = 'QUEUED', "progress" = 0, "failures" = ${failures}, "dueAt" = ${after(pauseSeconds)}
      WHERE ${isHeldBy(attempt)}
      RETURNING "id" AS "jobId", "attempt", "kind", "backlog"`;
    await queue.offer(offers, pauseSeconds * 1000);
    return offers.length === 1;
  }
}
