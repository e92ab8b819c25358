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

/** Training and Spark have lanes of their own, so that short jobs never wait behind a model or a cluster. */
export type Lane = 'jobs' | 'training' | 'spark';

/** A call to start a job, good only while the job has been started `attempt` times. */
export interface Delivery {
  jobId: string;
  attempt: number;
}

/** A call to do a piece of another worker's job. */
export interface ChildDelivery {
  childJobId: string;
}

export interface QueuedJob extends Delivery {
  kind: string;
  onSpark?: boolean;
  /** How many unfinished jobs its project had before it. Fewer go first, so a busy project starves no other. */
  backlog: number;
}

const laneOf = ({ kind, onSpark }: Pick<QueuedJob, 'kind' | 'onSpark'>): Lane =>
  onSpark ? 'spark' : kind === 'TRAIN' ? 'training' : 'jobs';

/** The queue only delivers. State, retries and results are the database's. */
export class JobQueue {
  private readonly lanes = new Map<Lane, BackendQueue<Delivery | ChildDelivery>>();

  constructor(
    private readonly backend: QueueBackend,
    private readonly logger: Logger,
  ) {
    this.open('jobs');
    this.open('training');
  }

  /** Never fails, and adds no delivery twice: the reconciler repeats whatever did not arrive. */
  async enqueue(offers: readonly QueuedJob[], delayMs: number = 0): Promise<void> {
    const additions = [...new Set(offers.map(laneOf))].map((lane) =>
      this.add(
        lane,
        offers
          .filter((offer) => laneOf(offer) === lane)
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

  /** They get only places that no job wants. Never fails: the parent does whatever is not delivered. */
  async enqueueChildren(parent: { kind: string }, ids: readonly string[]): Promise<void> {
    const addition = this.add(
      laneOf(parent),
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
    lane: Lane,
    concurrency: number,
    run: (delivery: Delivery | ChildDelivery) => Promise<void>,
  ): BackendWorker {
    const options = { concurrency, lockDuration: 10_000, stalledInterval: 5000, runRetryDelay: 1000 };
    const worker = this.backend.worker<Delivery | ChildDelivery>(
      `assay-${lane}`,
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
      Promise.all([...this.lanes.values()].map((queue) => queue.close())),
      DEADLINE_MS,
      'The queue',
    );
  }

  private open(lane: Lane): BackendQueue<Delivery | ChildDelivery> {
    let queue = this.lanes.get(lane);
    if (!queue) {
      this.lanes.set(lane, (queue = this.backend.queue(`assay-${lane}`)));
      queue.on('error', (err) => this.logger.warn({ err }, 'The queue reported an error'));
    }
    return queue;
  }

  /** On PostgreSQL, a bulk addition makes two temporary tables, which costs more than a small job does. */
  private add(lane: Lane, entries: QueueEntry<Delivery | ChildDelivery>[]): Promise<unknown> {
    if (entries.length !== 1) return this.open(lane).addBulk(entries);
    const [{ name, data, opts }] = entries;
    return this.open(lane).add(name, data, opts);
  }
}
