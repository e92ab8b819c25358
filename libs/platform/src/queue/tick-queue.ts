import type { Logger } from '../logger.js';
import { withinDeadline } from '../timing.js';
import { type BackendQueue, type BackendWorker, KEEP_NOTHING, type QueueBackend } from './backend.js';

const QUEUE_NAME = 'assay-ticks';
const DEADLINE_MS = 2000;

/** BullMQ job schedulers that tell a worker when a schedule is due. The database decides whether it runs. */
export class TickQueue {
  private readonly queue: BackendQueue<string>;

  constructor(
    private readonly backend: QueueBackend,
    private readonly logger: Logger,
  ) {
    this.queue = backend.queue(QUEUE_NAME);
    this.queue.on('error', (err) => logger.debug({ err }, 'The tick queue reported an error'));
  }

  /** Never fails: a worker notices a tick that does not come, and sets the scheduler again. */
  async set(scheduleId: string, timing: { cron: string; timezone: string } | undefined): Promise<void> {
    const template = { data: scheduleId, opts: KEEP_NOTHING };
    const change: Promise<unknown> = timing
      ? this.queue.upsertJobScheduler(scheduleId, { pattern: timing.cron, tz: timing.timezone }, template)
      : this.queue.removeJobScheduler(scheduleId);
    await withinDeadline(change, DEADLINE_MS, 'The queue').catch((err: unknown) =>
      this.logger.warn({ err, scheduleId }, 'Could not set a schedule’s ticks'),
    );
  }

  consume(tick: (scheduleId: string) => Promise<void>): BackendWorker {
    const worker = this.backend.worker<string>(QUEUE_NAME, (job) => tick(job.data), {
      concurrency: 4,
      runRetryDelay: 1000,
    });
    worker.on('error', (err) => this.logger.debug({ err }, 'The tick consumer reported an error'));
    return worker;
  }

  close(): Promise<void> {
    return withinDeadline(this.queue.close(), DEADLINE_MS, 'The queue');
  }
}
