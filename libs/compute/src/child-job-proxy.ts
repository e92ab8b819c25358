import { setTimeout as sleep } from 'node:timers/promises';
import type { ChildMessage, PieceResult, ChildJobs, CollectReply } from '#contract';

const ASK_AGAIN_MS = 50;

/** ChildJobs through the parent process, which alone can reach the queue and the store. */
export class ChildJobProxy implements ChildJobs {
  private onAnswer: ((answer: CollectReply) => void) | undefined;

  constructor(private readonly send: (message: ChildMessage) => void) {}

  submit(pieces: readonly unknown[]): void {
    this.send({ type: 'submit', pieces });
  }

  async collect<Value>(place: number, whileWaiting?: () => void): Promise<PieceResult<Value> | undefined> {
    for (;;) {
      const { piece } = await new Promise<CollectReply>((resolve) => {
        this.onAnswer = resolve;
        this.send({ type: 'collect', place });
      });
      if (piece !== 'BUSY') return piece === 'YOURS' ? undefined : (piece as PieceResult<Value>);
      whileWaiting?.();
      await sleep(ASK_AGAIN_MS);
    }
  }

  receive(answer: CollectReply): void {
    this.onAnswer?.(answer);
  }
}
