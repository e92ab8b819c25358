import { setImmediate as nextTurn } from 'node:timers/promises';

// How long a read waits for the one before it, which may hang on a dead connection.
const MAX_WAIT_MS = 5;

/**
 * Lets requests that ask the same thing at about the same time share one query. It is not a cache: each
 * gets the result of a read that began after it asked, and so sees all that any process had committed by then.
 */
export class CoalescedReads<Value> {
  private readonly waiting = new Map<string, Promise<Value>>();
  private readonly running = new Map<string, Promise<Value>>();

  /** Callers with the same key must mean the same `read`, and must not change its value. */
  get(key: string, read: () => Promise<Value>): Promise<Value> {
    const waiting = this.waiting.get(key) ?? this.readSoon(key, read);
    this.waiting.set(key, waiting);
    return waiting;
  }

  private async readSoon(key: string, read: () => Promise<Value>): Promise<Value> {
    const earlier = this.running.get(key);
    if (earlier) await untilSettled(earlier);
    // Lets the other requests that have already arrived join this read.
    await nextTurn();
    this.waiting.delete(key);
    // Prisma's promises are lazy, and this starts one.
    const running = Promise.resolve(read());
    this.running.set(key, running);
    try {
      return await running;
    } finally {
      if (this.running.get(key) === running) this.running.delete(key);
    }
  }
}

function untilSettled(work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, MAX_WAIT_MS);
    const end = (): void => {
      clearTimeout(timer);
      resolve();
    };
    work.then(end, end);
  });
}
