import { setTimeout as sleep } from 'node:timers/promises';
import type { ChildMessage, PieceResult, Sharing, TakeAnswer } from '#contract';

const ASK_AGAIN_MS = 50;

/** Sharing through the parent process, which alone can reach the queue and the store. */
export class ParentSharing implements Sharing {
  private onAnswer: ((answer: TakeAnswer) => void) | undefined;

  constructor(private readonly send: (message: ChildMessage) => void) {}

  offer(pieces: readonly unknown[]): void {
    this.send({ type: 'offer', pieces });
  }

  async take<Value>(place: number, whileWaiting?: () => void): Promise<PieceResult<Value> | undefined> {
    for (;;) {
      const { piece } = await new Promise<TakeAnswer>((resolve) => {
        this.onAnswer = resolve;
        this.send({ type: 'take', place });
      });
      if (piece !== 'BUSY') return piece === 'YOURS' ? undefined : (piece as PieceResult<Value>);
      whileWaiting?.();
      await sleep(ASK_AGAIN_MS);
    }
  }

  receive(answer: TakeAnswer): void {
    this.onAnswer?.(answer);
  }
}
