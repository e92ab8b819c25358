import { createHash } from 'node:crypto';
import type { Attempt, ChildJobsService, NewChildJob } from '#catalog';
import type { Job, CollectReply } from '#contract';
import type { Logger, ChildJobBroker } from '#platform';

interface Parent {
  job: Job;
  attempt: Attempt;
  logger: Logger;
  /** Copies objects into the work folder, and returns their paths. */
  fetch(objectKeys: readonly string[]): Promise<string[]>;
}

/**
 * Turns the pieces that an attempt's task submits into child jobs, once the attempt has run long enough to
 * be worth it. A short job therefore costs the database nothing.
 */
export class ChildJobDispatcher implements ChildJobBroker {
  hasChildren = false;
  private isOpen = false;
  /** The pieces that the task has not collected yet, by index. */
  private pieces = new Map<number, NewChildJob>();
  private lastChange: Promise<void> = Promise.resolve();
  private readonly timer: NodeJS.Timeout;

  constructor(
    private readonly children: ChildJobsService,
    private readonly parent: Parent,
    afterSeconds: number,
  ) {
    this.timer = setTimeout(() => {
      this.isOpen = true;
      this.publish();
    }, afterSeconds * 1000);
  }

  submit(pieces: readonly unknown[]): void {
    const { jobId, number } = this.parent.attempt;
    this.pieces = new Map(
      pieces.map((piece, index) => {
        const pieceJson = JSON.stringify(piece);
        const digest = createHash('sha256').update(pieceJson).digest('base64url');
        return [index, { id: `${jobId}-${number}-${digest}`, pieceJson }];
      }),
    );
    // A single piece has nothing to run in parallel with.
    if (pieces.length === 1 && !this.hasChildren) this.pieces.clear();
    this.publish();
  }

  async collect(index: number): Promise<CollectReply['piece']> {
    const piece = this.pieces.get(index);
    if (!piece || !this.hasChildren) {
      this.pieces.delete(index);
      return 'UNCLAIMED';
    }
    try {
      await this.lastChange;
      const result = await this.children.collect(this.parent.attempt, piece.id);
      if (result === 'RUNNING') return result;
      this.pieces.delete(index);
      return result
        ? { value: result.value, paths: await this.parent.fetch(result.objectKeys) }
        : 'UNCLAIMED';
    } catch (err) {
      this.parent.logger.warn({ err }, 'Could not get a child job’s result; doing its piece here');
      return 'UNCLAIMED';
    }
  }

  /** Stops the child jobs that are left. */
  async close(): Promise<void> {
    clearTimeout(this.timer);
    this.submit([]);
    await this.lastChange;
  }

  private publish(): void {
    const wanted = [...this.pieces.values()];
    if (!this.isOpen || (wanted.length === 0 && !this.hasChildren)) return;
    this.hasChildren = true;
    const { job, attempt, logger } = this.parent;
    this.lastChange = this.lastChange
      .then(() => this.children.submit(job, attempt, wanted))
      .catch((err: unknown) => logger.warn({ err }, 'Could not submit child jobs'));
  }
}
