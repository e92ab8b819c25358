import { setTimeout as sleep } from 'node:timers/promises';
import type { ComputeMessage, PieceResult, ChildJobs, CollectReply } from '#contract';

const POLL_INTERVAL_MS = 50;

/** Forwards a task's child jobs to the parent process, which alone can reach the queue and the store. */
export class ChildJobProxy implements ChildJobs {
  private onReply: ((reply: CollectReply) => void) | undefined;

  constructor(private readonly send: (message: ComputeMessage) => void) {}

  submit(pieces: readonly unknown[]): void {
    this.send({ type: 'submit', pieces });
  }

  async collect<Value>(index: number, whileWaiting?: () => void): Promise<PieceResult<Value> | undefined> {
    for (;;) {
      const { piece } = await new Promise<CollectReply>((resolve) => {
        this.onReply = resolve;
        this.send({ type: 'collect', index });
      });
      if (piece !== 'RUNNING') return piece === 'UNCLAIMED' ? undefined : (piece as PieceResult<Value>);
      whileWaiting?.();
      await sleep(POLL_INTERVAL_MS);
    }
  }

  receive(reply: CollectReply): void {
    this.onReply?.(reply);
  }
}
