import type { Logger } from '../logger.js';
import { withinDeadline } from '../timing.js';
import type { BackendQueue, BackendWorker, QueueBackend } from './backend.js';

const DEADLINE_MS = 2000;
const LOWEST_PRIORITY = 1_000_000;

/** Training has a lane of its own, so that short jobs never wait behind it. */
export type Lane = 'jobs' | 'training';

/** A call to start a job, good only while the job has been started `attempt` times. */
export interface Delivery {
  jobId: string;
  attempt: number;
}

export interface Offer extends Delivery {
  kind: string;
  /** How many unfinished jobs its project had before it. Fewer go first, so a busy project starves no other. */
  backlog: number;
}

const laneOf = ({ kind }: Offer): Lane => (kind === 'TRAIN' ? 'training' : 'jobs');

/** The queue only delivers. State, retries and results are the database's. */
export class JobQueue {
  private readonly lanes: Record<Lane, BackendQueue<Delivery>>;

  constructor(
    private readonly backend: QueueBackend,
    private readonly logger: Logger,
  ) {
    this.lanes = { jobs: backend.queue('assay-jobs'), training: backend.queue('assay-training') };
    for (const queue of Object.values(this.lanes))
      queue.on('error', (err) => logger.warn({ err }, 'The queue reported an error'));
  }

  /** Never fails, and adds no delivery twice: the reconciler repeats whatever did not arrive. */
  async offer(offers: readonly Offer[], delayMs: number = 0): Promise<void> {
    const additions = [...new Set(offers.map(laneOf))].map((lane) =>
      this.lanes[lane].addBulk(
        offers
          .filter((offer) => laneOf(offer) === lane)
          .map(({ jobId, attempt, backlog }) => ({
            name: 'run',
            data: { jobId, attempt },
            opts: {
              jobId: `${jobId}-${attempt}`,
              delay: delayMs,
              priority: Math.min(1 + backlog, LOWEST_PRIORITY),
              removeOnComplete: true,
              removeOnFail: true,
            },
          })),
      ),
    );
    await withinDeadline(Promise.all(additions), DEADLINE_MS, 'The queue').catch((err: unknown) =>
      this.logger.warn({ err }, 'Could not enqueue; the reconciler will'),
    );
  }

  consume(lane: Lane, concurrency: number, run: (delivery: Delivery) => Promise<void>): BackendWorker {
    const options = { concurrency, lockDuration: 10_000, stalledInterval: 5000, runRetryDelay: 1000 };
    const worker = this.backend.worker<Delivery>(`assay-${lane}`, (job) => run(job.data), options);
    worker.on('error', (err) => this.logger.warn({ err }, 'The queue consumer reported an error'));
    return worker;
  }

  async check(): Promise<void> {
    await this.lanes.jobs.getJobCounts('waiting');
  }

  async close(): Promise<void> {
    await withinDeadline(
      Promise.all(Object.values(this.lanes).map((queue) => queue.close())),
      DEADLINE_MS,
      'The queue',
    );
  }
}
