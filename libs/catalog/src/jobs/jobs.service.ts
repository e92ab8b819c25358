import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { AssayError, hasEnded, type Job, type JobFilter, type Page, type PageQuery } from '#contract';
import { DATABASE, type Database, JobSignals, MEBIBYTE } from '#platform';
import { UNFINISHED } from '../common/in-use.js';
import { pageArguments, toPage } from '../common/paging.js';
import { findById } from '../common/refs.js';
import { toJob } from './job-row.js';

const MAX_RESULT_BYTES_PER_PAGE = 32 * MEBIBYTE;

/** Jobs as their owners see them. */
@Injectable()
export class JobsService implements OnModuleDestroy {
  private readonly waits = new Set<AbortController>();

  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly jobSignals: JobSignals,
  ) {}

  /** Returns the job once it has ended, or as it is when the wait is over. */
  async get(projectId: string, id: string, waitSeconds: number = 0): Promise<Job> {
    if (waitSeconds === 0) return this.read(projectId, id);
    const wait = new AbortController();
    const timer = setTimeout(() => wait.abort(), waitSeconds * 1000);
    this.waits.add(wait);
    try {
      for await (const job of this.watch(projectId, id, wait.signal)) if (hasEnded(job.status)) return job;
      return await this.read(projectId, id);
    } finally {
      clearTimeout(timer);
      this.waits.delete(wait);
    }
  }

  /** The job as it is now, and after each change of status or progress, up to its end. */
  async *watch(projectId: string, id: string, signal: AbortSignal): AsyncGenerator<Job> {
    let seen: Job | undefined;
    for await (const _change of this.jobSignals.changes(id, signal)) {
      const job = await this.read(projectId, id);
      if (job.status !== seen?.status || job.progress !== seen.progress) yield job;
      if (hasEnded(job.status)) return;
      seen = job;
    }
  }

  async getMany(projectId: string, ids: readonly string[]): Promise<Job[]> {
    const rows = await this.database.job.findMany({
      where: { projectId, id: { in: [...ids] } },
      orderBy: { id: 'desc' },
    });
    return rows.map(toJob);
  }

  /** A page of jobs with large results ends early. */
  async list(projectId: string, { status, kind, ...query }: PageQuery & JobFilter): Promise<Page<Job>> {
    const sizes = await this.database.job.findMany({
      ...pageArguments({ projectId, status, kind }, query),
      select: { id: true, resultBytes: true },
    });
    let bytes = 0;
    const fitting = sizes.filter((job) => (bytes += job.resultBytes) <= MAX_RESULT_BYTES_PER_PAGE).length;
    const { items, next } = toPage(sizes, Math.max(1, Math.min(fitting, query.limit)), (job) => job.id);
    return { items: await this.getMany(projectId, items), next };
  }

  /** Ends the job here and now. Its worker notices, and kills the compute process. */
  async cancel(projectId: string, id: string): Promise<Job> {
    await this.read(projectId, id);
    await this.database.job.updateMany({
      where: { id, status: UNFINISHED },
      data: { status: 'CANCELLED', endedAt: new Date() },
    });
    return this.read(projectId, id);
  }

  /** Deletes the record and its result. The dataset or model that the job made stays. */
  async delete(projectId: string, id: string): Promise<void> {
    const { status } = await this.read(projectId, id);
    if (!hasEnded(status)) throw new AssayError('IN_USE', `The job is ${status}. Cancel it first.`);
    await this.database.job.deleteMany({ where: { id } });
  }

  onModuleDestroy(): void {
    for (const wait of this.waits) wait.abort();
  }

  private async read(projectId: string, id: string): Promise<Job> {
    return toJob(await findById('job', id, () => this.database.job.findFirst({ where: { id, projectId } })));
  }
}
