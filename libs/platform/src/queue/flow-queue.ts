import { DelayedError, type FlowJob } from 'bullmq';
import type { Logger } from '../logger.js';
import { withinDeadline } from '../timing.js';
import {
  type BackendFlows,
  type BackendQueue,
  type BackendWorker,
  KEEP_NOTHING,
  type QueueBackend,
} from './backend.js';

const QUEUE_NAME = 'assay-flows';
const DEADLINE_MS = 2000;
// For a job that ends without a worker to announce it, as by a cancel.
const POLL_INTERVAL_MS = 2000;

/** One job of a workflow, or with no position, the root that waits for them all. */
export interface FlowNode {
  workflowId: string;
  position?: number;
}

/** The positions that each job of a workflow waits for. They are all earlier ones. */
export type Dependencies = readonly (readonly number[])[];

const idOf = ({ workflowId, position }: FlowNode): string => `${workflowId}-${position ?? 'root'}`;

/** A flow is a tree, so a job that several need is a child of the first. The others wait for it by themselves. */
export function flowOf(workflowId: string, dependencies: Dependencies): FlowJob {
  const parents = dependencies.map((_own, position) =>
    dependencies.findIndex((needed) => needed.includes(position)),
  );
  const nodeAt = (position: number | undefined): FlowJob => ({
    name: 'advance',
    queueName: QUEUE_NAME,
    data: { workflowId, position } satisfies FlowNode,
    opts: { jobId: idOf({ workflowId, position }), ...KEEP_NOTHING },
    children: [...parents.keys()].filter((child) => parents[child] === (position ?? -1)).map(nodeAt),
  });
  return nodeAt(undefined);
}

/** Workflows as BullMQ flows, which signal when each job may start. The jobs' state is in the database. */
export class FlowQueue {
  private readonly queue: BackendQueue<FlowNode>;
  private readonly flows: BackendFlows;

  constructor(
    private readonly backend: QueueBackend,
    private readonly logger: Logger,
  ) {
    this.queue = backend.queue(QUEUE_NAME);
    this.flows = backend.flows();
    for (const source of [this.queue, this.flows])
      source.on('error', (err) => logger.debug({ err }, 'The flow queue reported an error'));
  }

  /** Adds the workflow's flow, unless the queue has it. */
  async ensure(workflowId: string, dependencies: Dependencies): Promise<void> {
    const add = async (): Promise<void> => {
      if (!(await this.queue.getJob(idOf({ workflowId }))))
        await this.flows.add(flowOf(workflowId, dependencies));
    };
    await withinDeadline(add(), DEADLINE_MS, 'The queue');
  }

  /** Only saves time: a node that is not delayed, or cannot be reached, polls by itself. */
  async wake(workflowId: string, positions: readonly number[]): Promise<void> {
    const wakeUps = positions.map(async (position) => {
      await (await this.queue.getJob(idOf({ workflowId, position })))?.promote();
    });
    await withinDeadline(Promise.allSettled(wakeUps), DEADLINE_MS, 'The queue').catch(() => undefined);
  }

  /** `advance` returns whether the node has finished. If not, the node is delayed, which frees its worker slot. */
  consume(advance: (node: FlowNode) => Promise<boolean>): BackendWorker {
    const worker = this.backend.worker<FlowNode>(
      QUEUE_NAME,
      async (job, token) => {
        if (await advance(job.data)) return;
        await job.moveToDelayed(Date.now() + POLL_INTERVAL_MS, token);
        // A wake-up may have come just before the delay began.
        if (await advance(job.data)) await job.promote().catch(() => undefined);
        throw new DelayedError();
      },
      // A node that failed for stalling would block its parent for ever.
      {
        concurrency: 8,
        lockDuration: 5000,
        stalledInterval: 2500,
        maxStalledCount: 1e6,
        runRetryDelay: 1000,
      },
    );
    worker.on('error', (err) => this.logger.debug({ err }, 'The flow consumer reported an error'));
    return worker;
  }

  async close(): Promise<void> {
    await withinDeadline(Promise.all([this.queue.close(), this.flows.close()]), DEADLINE_MS, 'The queue');
  }
}
