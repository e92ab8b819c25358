import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { Job } from '#contract';
import { BUILD_ID, DATABASE, type Database, JobQueue, type JobRow, Prisma } from '#platform';
import { type Attempt, attemptOf, leasedBy } from './attempts.service.js';
import { toJob } from './job-row.js';
import { after, LEASE_SECONDS } from './leases.js';

export interface NewChildJob {
  id: string;
  pieceJson: string;
}

export interface ChildResult {
  value: unknown;
  objectKeys: string[];
}

/** A worker's lease on a child job. */
export interface ChildClaim {
  id: string;
  holder: string;
  piece: unknown;
  parent: { job: Job; attempt: Attempt };
}

const PARENT_IS_RUNNING = Prisma.sql`j."id" = c."jobId" AND j."attempt" = c."attempt" AND j."status" = 'RUNNING'`;

/**
 * Pieces of a running job that other workers may do. A child job is never retried and never fails its
 * parent: whatever is not delivered, the parent does itself.
 */
@Injectable()
export class ChildJobsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly queue: JobQueue,
  ) {}

  /** Makes these the attempt's children. They are queued last first, since the parent starts at the front. */
  async submit(job: Job, attempt: Attempt, children: readonly NewChildJob[]): Promise<void> {
    const parent = { jobId: job.id, attempt: attempt.number };
    const ids = children.map((child) => child.id);
    await this.database.childJob.deleteMany({ where: { ...parent, id: { notIn: ids } } });
    if (children.length === 0) return;
    const data = children.map((child) => ({ ...child, ...parent, buildId: BUILD_ID }));
    await this.database.childJob.createMany({ data, skipDuplicates: true });
    await this.queue.enqueueChildren(job, ids.reverse());
  }

  /** For the parent: ends a child job, unless another worker is still running it. Returns its result, if it has one. */
  async collect(attempt: Attempt, id: string): Promise<ChildResult | 'RUNNING' | undefined> {
    const [row] = await this.database.$queryRaw<({ resultJson: string | null } | undefined)[]>`
      DELETE FROM "ChildJob" WHERE "id" = ${id} AND ("heldUntil" IS NULL OR "heldUntil" < now())
      RETURNING "resultJson"`;
    if (!row) return (await this.database.childJob.count({ where: { id } })) > 0 ? 'RUNNING' : undefined;
    if (row.resultJson === null) return undefined;
    await this.database.job.updateMany({
      where: leasedBy(attempt),
      data: { childJobCount: { increment: 1 } },
    });
    return JSON.parse(row.resultJson) as ChildResult;
  }

  /** Nothing if the piece has been claimed or collected, or its parent has ended. */
  async claim(id: string): Promise<ChildClaim | undefined> {
    const holder = randomUUID();
    const [row] = await this.database.$queryRaw<((JobRow & { pieceJson: string }) | undefined)[]>`
      UPDATE "ChildJob" c SET "holder" = ${holder}, "heldUntil" = ${after(LEASE_SECONDS)} FROM "Job" j
      WHERE c."id" = ${id} AND c."holder" IS NULL AND c."buildId" = ${BUILD_ID} AND ${PARENT_IS_RUNNING}
      RETURNING j.*, c."pieceJson"`;
    if (!row) return undefined;
    const piece: unknown = JSON.parse(row.pieceJson);
    return { id, holder, piece, parent: { job: toJob(row), attempt: attemptOf(row) } };
  }

  /** False once the parent has collected the piece, or ended. */
  async renew({ id, holder }: ChildClaim): Promise<boolean> {
    const changed = await this.database.$executeRaw`
      UPDATE "ChildJob" c SET "heldUntil" = ${after(LEASE_SECONDS)} FROM "Job" j
      WHERE c."id" = ${id} AND c."holder" = ${holder} AND c."heldUntil" IS NOT NULL AND ${PARENT_IS_RUNNING}`;
    return changed === 1;
  }

  /** With no result, the piece is left to the parent. */
  async finish({ id, holder }: ChildClaim, result: ChildResult | undefined): Promise<void> {
    await this.database.childJob.updateMany({
      where: { id, holder },
      data: { heldUntil: null, resultJson: result && JSON.stringify(result) },
    });
  }

  async deleteOrphans(): Promise<void> {
    await this.database.$executeRaw`
      DELETE FROM "ChildJob" c WHERE NOT EXISTS (SELECT FROM "Job" j WHERE ${PARENT_IS_RUNNING})`;
  }
}
