import { Injectable } from '@nestjs/common';
import { AssayError } from '#contract';
import { type JobRow, type QueuedJob, Platform } from '#platform';
import { attemptOf, AttemptsService } from './attempts.service.js';
import { ChildJobsService } from './child-jobs.service.js';

/** Makes the queue agree with the database. Any number of workers may do so at once. */
@Injectable()
export class Reconciler {
  constructor(
    private readonly platform: Platform,
    private readonly attempts: AttemptsService,
    private readonly children: ChildJobsService,
  ) {}

  async reconcile(): Promise<void> {
    const { database, queue, logger } = this.platform;
    const abandoned = await database.$queryRaw<JobRow[]>`
      SELECT * FROM "Job" WHERE "status" = 'RUNNING' AND "dueAt" < now()`;
    for (const attempt of abandoned.map(attemptOf)) {
      logger.warn({ jobId: attempt.jobId, attempt: attempt.number }, 'A job’s lease ran out');
      await this.attempts.fail(attempt, new AssayError('WORKER_LOST', 'The worker stopped answering.'));
    }
    await this.children.deleteOrphans();
    await queue.enqueue(
      await database.$queryRaw<QueuedJob[]>`
        SELECT "id" AS "jobId", "attempt", "kind", "onSpark", "backlog" FROM "Job"
        WHERE "status" = 'QUEUED' AND "dueAt" < now() - interval '2 seconds'
        ORDER BY "backlog", "dueAt" LIMIT 500`,
    );
  }
}
