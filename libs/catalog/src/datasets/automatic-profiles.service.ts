import { Inject, Injectable } from '@nestjs/common';
import type { Dataset } from '#contract';
import {
  DATABASE,
  type Database,
  JobQueue,
  type JobRow,
  type QueuedJob,
  SETTINGS,
  type Settings,
  type Transaction,
} from '#platform';
import { newJobRow } from '../jobs/job-row.js';

const DEFERRAL_SECONDS = 3;

/**
 * A dataset with a name is one that people will look at, so it is profiled. A profile reads every row, and a run of
 * appends would queue one for each. So in a long history it waits a moment, and a version that is no longer the newest
 * by then is profiled only when its profile is asked for.
 */
@Injectable()
export class AutomaticProfiles {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly queue: JobQueue,
  ) {}

  /** In the transaction that makes the dataset. The caller enqueues the returned jobs after it. */
  async plan(
    tx: Transaction,
    dataset: Dataset,
    madeBy: JobRow,
    appendsTo?: string | null,
  ): Promise<QueuedJob[]> {
    if (!dataset.reading?.omittedFileCount) return this.createJobs(tx, [{ ...madeBy, id: dataset.id }]);
    await tx.$executeRaw`
      UPDATE "Dataset" SET "isProfileDeferred" = "isProfileDeferred" OR "id" = ${dataset.id},
        "profileAt" = CASE WHEN "id" = ${dataset.id} THEN now() + make_interval(secs => ${DEFERRAL_SECONDS}) END
      WHERE "id" IN (${dataset.id}, ${appendsTo})`;
    return [];
  }

  async startDue(): Promise<void> {
    const due = await this.database.$queryRaw<
      { id: string }[]
    >`SELECT "id" FROM "Dataset" WHERE "profileAt" <= now()`;
    await this.start(due.map(({ id }) => id));
  }

  /** Starts those of these datasets' profiles that were deferred. True if there were any. */
  async start(ids: string[]): Promise<boolean> {
    const where = { id: { in: ids }, isProfileDeferred: true };
    if (ids.length === 0 || (await this.database.dataset.count({ where })) === 0) return false;
    const jobs = await this.database.$transaction(async (tx) => {
      const taken = await tx.$queryRaw<{ id: string; projectId: string }[]>`
        UPDATE "Dataset" SET "isProfileDeferred" = false, "profileAt" = NULL WHERE "id" IN (
          SELECT "id" FROM "Dataset" WHERE "id" = ANY(${ids}) AND "isProfileDeferred" ORDER BY "id" FOR NO KEY UPDATE)
        RETURNING "id", "projectId"`;
      return this.createJobs(
        tx,
        taken.map((dataset, backlog) => ({ ...dataset, onSpark: false, backlog })),
      );
    });
    await this.queue.enqueue(jobs);
    return true;
  }

  private async createJobs(
    tx: Transaction,
    datasets: readonly Pick<JobRow, 'id' | 'projectId' | 'onSpark' | 'backlog'>[],
  ): Promise<QueuedJob[]> {
    const data = datasets.map(({ id, projectId, onSpark, backlog }) => {
      // What was made on the cluster may well be too large for a worker.
      const profile = { dataset: id, ...(onSpark && { engine: 'SPARK' as const }) };
      const timeLimit = this.settings.ASSAY_JOB_TIME_LIMIT_SECONDS;
      return { ...newJobRow(projectId, { profile }, [{ ref: id, id }], timeLimit), backlog };
    });
    await tx.job.createMany({ data });
    return data.map(({ id, kind, onSpark, backlog }) => ({ jobId: id, attempt: 0, kind, onSpark, backlog }));
  }
}
