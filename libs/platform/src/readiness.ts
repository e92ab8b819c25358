import type { Database } from './database/database.js';
import type { ObjectStore } from './objects/object-store.js';
import type { JobQueue } from './queue/job-queue.js';
import { withinDeadline } from './timing.js';

const CHECK_DEADLINE_MS = 2000;

export class Readiness {
  constructor(
    private readonly database: Database,
    private readonly queue: JobQueue,
    private readonly objects: ObjectStore,
  ) {}

  /** The names of the dependencies that do not respond now. */
  async findUnreachable(): Promise<string[]> {
    const checks: Record<string, Promise<unknown>> = {
      database: this.database.$queryRaw`SELECT 1`,
      queue: this.queue.check(),
      'object store': this.objects.check(),
    };
    const names = Object.keys(checks);
    const outcomes = await Promise.allSettled(
      names.map((name) => withinDeadline(checks[name], CHECK_DEADLINE_MS, name)),
    );
    return names.filter((_name, index) => outcomes[index].status === 'rejected');
  }
}
