import { Inject, Injectable } from '@nestjs/common';
import { AssayError } from '#contract';
import {
  DATABASE,
  type Database,
  JobQueue,
  type JobRow,
  LOGGER,
  type Logger,
  type QueuedJob,
} from '#platform';
import { attemptOf, AttemptsService } from './attempts.service.js';
import { ChildJobsService } from './child-jobs.service.js';

/** Makes the queue agree with the database. Any number of workers may do so at once. */
@Injectable()
export class Reconciler {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(LOGGER) private readonly logger: Logger,
    private readonly queue: JobQueue,
    private readonly attempts: AttemptsService,
    private readonly children: ChildJobsService,
  ) {}

  async reconcile(): Promise<void> {
    const expired = await this.database.$queryRaw<JobRow[]>`
      SELECT * FROM "Job" WHERE "status" = 'RUNNING' AND "dueAt" < now()`;
    for (const attempt of expired.map(attemptOf)) {
      this.logger.warn({ jobId: attempt.jobId, attempt: attempt.number }, 'A job’s lease ran out');
      await this.attempts.fail(attempt, new AssayError('WORKER_LOST', 'The worker stopped responding.'));
    }
    await this.children.deleteOrphans();
    await this.queue.enqueue(
      await this.database.$queryRaw<QueuedJob[]>`
        SELECT "id" AS "jobId", "attempt", "kind", "onSpark", "backlog" FROM "Job"
        WHERE "status" = 'QUEUED' AND "dueAt" < now() - interval '2 seconds'
        ORDER BY "backlog", "dueAt" LIMIT 500`,
    );
  }
}
