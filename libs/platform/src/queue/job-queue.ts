import { type QueueName, queueOf } from '#contract';
import type { Logger } from '../logger.js';
import { withinDeadline } from '../timing.js';
import {
  type BackendQueue,
  type BackendWorker,
  KEEP_NOTHING,
  type QueueBackend,
  type QueueEntry,
} from './backend.js';

const DEADLINE_MS = 2000;
const LOWEST_PRIORITY = 1_000_000;

/** A message to start a job. It is valid only while the job has been started `attempt` times. */
export interface Delivery {
  jobId: string;
  attempt: number;
}

/** A message to run a child job. */
export interface ChildDelivery {
  childJobId: string;
}

export interface QueuedJob extends Delivery {
  kind: string;
  onSpark?: boolean;
  /** How many unfinished jobs its project had before it. Fewer go first, so a busy project starves no other. */
  backlog: number;
}

/** The queue only delivers. State, retries and results are the database's. */
export class JobQueue {
  private readonly queues = new Map<QueueName, BackendQueue<Delivery | ChildDelivery>>();

  constructor(
    private readonly backend: QueueBackend,
    private readonly logger: Logger,
  ) {
    this.open('jobs');
    this.open('training');
  }

  /** Never fails, and adds no delivery twice: the reconciler repeats whatever did not arrive. */
  async enqueue(jobs: readonly QueuedJob[], delayMs: number = 0): Promise<void> {
    const additions = [...new Set(jobs.map(queueOf))].map((queueName) =>
      this.add(
        queueName,
        jobs
          .filter((job) => queueOf(job) === queueName)
          .map(({ jobId, attempt, backlog }) => ({
            name: 'run',
            data: { jobId, attempt },
            opts: {
              jobId: `${jobId}-${attempt}`,
              delay: delayMs,
              priority: Math.min(1 + backlog, LOWEST_PRIORITY),
              ...KEEP_NOTHING,
            },
          })),
      ),
    );
    await withinDeadline(Promise.all(additions), DEADLINE_MS, 'The queue').catch((err: unknown) =>
      this.logger.warn({ err }, 'Could not enqueue; the reconciler will'),
    );
  }

  /** Child jobs use idle worker slots. Never fails: the parent does any piece that is not delivered. */
  async enqueueChildren(parent: { kind: string }, ids: readonly string[]): Promise<void> {
    const addition = this.add(
      queueOf(parent),
      ids.map((childJobId) => ({
        name: 'help',
        data: { childJobId },
        opts: { jobId: childJobId, priority: LOWEST_PRIORITY + 1, ...KEEP_NOTHING },
      })),
    );
    await withinDeadline(addition, DEADLINE_MS, 'The queue').catch((err: unknown) =>
      this.logger.warn({ err }, 'Could not enqueue child jobs'),
    );
  }

  consume(
    queueName: QueueName,
    concurrency: number,
    run: (delivery: Delivery | ChildDelivery) => Promise<void>,
  ): BackendWorker {
    const options = { concurrency, lockDuration: 10_000, stalledInterval: 5000, runRetryDelay: 1000 };
    const worker = this.backend.worker<Delivery | ChildDelivery>(
      `assay-${queueName}`,
      (job) => run(job.data),
      options,
    );
    worker.on('error', (err) => this.logger.warn({ err }, 'The queue consumer reported an error'));
    return worker;
  }

  async check(): Promise<void> {
    await this.open('jobs').getJobCounts('waiting');
  }

  async close(): Promise<void> {
    await withinDeadline(
      Promise.all([...this.queues.values()].map((queue) => queue.close())),
      DEADLINE_MS,
      'The queue',
    );
  }

  private open(queueName: QueueName): BackendQueue<Delivery | ChildDelivery> {
    let queue = this.queues.get(queueName);
    if (!queue) {
      this.queues.set(queueName, (queue = this.backend.queue(`assay-${queueName}`)));
      queue.on('error', (err) => this.logger.warn({ err }, 'The queue reported an error'));
    }
    return queue;
  }

  /** On PostgreSQL, a bulk addition makes two temporary tables, which costs more than a small job does. */
  private add(queueName: QueueName, entries: QueueEntry<Delivery | ChildDelivery>[]): Promise<unknown> {
    if (entries.length !== 1) return this.open(queueName).addBulk(entries);
    const [{ name, data, opts }] = entries;
    return this.open(queueName).add(name, data, opts);
  }
}
