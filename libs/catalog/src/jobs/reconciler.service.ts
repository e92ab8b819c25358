import { Injectable } from '@nestjs/common';
import { AssayError } from '#contract';
import { type Offer, Platform } from '#platform';
import { type Attempt, AttemptsService } from './attempts.service.js';

/** Makes the queue agree with the database. Any number of workers may do so at once. */
@Injectable()
export class Reconciler {
  constructor(
    private readonly platform: Platform,
    private readonly attempts: AttemptsService,
  ) {}

  async reconcile(): Promise<void> {
    const { database, queue, logger } = this.platform;
    const abandoned = await database.$queryRaw<Attempt[]>`
      SELECT "id" AS "jobId", "projectId", "attempt" AS "number", "failures" AS "earlierFailures"
      FROM "Job" WHERE "status" = 'RUNNING' AND "dueAt" < now()`;
    for (const attempt of abandoned) {
      logger.warn({ jobId: attempt.jobId, attempt: attempt.number }, 'A job’s lease ran out');
      await this.attempts.fail(attempt, new AssayError('WORKER_LOST', 'The worker stopped answering.'));
    }
    await queue.offer(
      await database.$queryRaw<Offer[]>`
        SELECT "id" AS "jobId", "attempt", "kind", "backlog" FROM "Job"
        WHERE "status" = 'QUEUED' AND "dueAt" < now() - interval '2 seconds'
        ORDER BY "backlog", "dueAt" LIMIT 500`,
    );
  }
}
