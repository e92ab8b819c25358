import type { Logger } from '../logger.js';
import { withinDeadline } from '../timing.js';
import type { BackendQueue, BackendWorker, QueueBackend } from './backend.js';

const QUEUE_NAME = 'assay-jobs';
const DEADLINE_MS = 2000;

/** A call to start a job, good only while the job has been started `attempt` times. */
export interface Delivery {
  jobId: string;
  attempt: number;
}

/** The queue only delivers. State, retries and results are the database's. */
export class JobQueue {
  private readonly queue: BackendQueue<Delivery>;

  constructor(
    private readonly backend: QueueBackend,
    private readonly logger: Logger,
  ) {
    this.queue = backend.queue(QUEUE_NAME);
    this.queue.on('error', (err) => logger.warn({ err }, 'The queue reported an error'));
  }

  /** Never fails, and adds no delivery twice: the reconciler repeats whatever did not arrive. */
  async offer(deliveries: readonly Delivery[], delayMs: number = 0): Promise<void> {
    if (deliveries.length === 0) return;
    const jobs = deliveries.map(({ jobId, attempt }) => ({
      name: 'run',
      data: { jobId, attempt },
      opts: { jobId: `${jobId}-${attempt}`, delay: delayMs, removeOnComplete: true, removeOnFail: true },
    }));
    await withinDeadline(this.queue.addBulk(jobs), DEADLINE_MS, 'The queue').catch((err: unknown) =>
      this.logger.warn({ err }, 'Could not enqueue; the reconciler will'),
    );
  }

  consume(concurrency: number, run: (delivery: Delivery) => Promise<void>): BackendWorker {
    const worker = this.backend.worker<Delivery>(QUEUE_NAME, (job) => run(job.data), {
      concurrency,
      lockDuration: 10_000,
      stalledInterval: 5000,
      runRetryDelay: 1000,
    });
    worker.on('error', (err) => this.logger.warn({ err }, 'The queue consumer reported an error'));
    return worker;
  }

  async check(): Promise<void> {
    await this.queue.getJobCounts('waiting');
  }

  async close(): Promise<void> {
    await withinDeadline(this.queue.close(), DEADLINE_MS, 'The queue').finally(() => this.backend.close());
  }
}
