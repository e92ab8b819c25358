import type { TaskMessage } from '#contract';
import { type ChildOptions, ComputeChild, type TaskControls } from './compute-child.js';

/** Up to `size` warm compute children. Further tasks wait their turn. */
export class ComputePool {
  private readonly children = new Set<ComputeChild>();
  private readonly idle: ComputeChild[] = [];
  private readonly waiting = new Set<() => void>();
  private running = 0;
  private isClosed = false;

  constructor(
    private readonly options: ChildOptions,
    private readonly size: number,
  ) {}

  /** Starts a child ahead of need. */
  warm(): void {
    if (!this.isClosed && this.children.size === 0) this.idle.push(this.spawn());
  }

  async run(message: TaskMessage, controls: TaskControls): Promise<unknown> {
    await this.takeTurn(controls.signal);
    let child: ComputeChild | undefined;
    try {
      child = this.takeChild();
      return await child.run(message, controls);
    } finally {
      if (child?.isReusable) this.idle.push(child);
      else if (child) this.retire(child);
      this.warm();
      this.passTurn();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.children].map((child) => child.kill()));
  }

  private async takeTurn(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.running < this.size) {
      this.running++;
      return;
    }
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(start);
        reject(signal.reason as Error);
      };
      const start = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      this.waiting.add(start);
      signal.addEventListener('abort', leave);
    });
  }

  private passTurn(): void {
    const [next] = this.waiting;
    if (this.waiting.delete(next)) next();
    else this.running--;
  }

  private takeChild(): ComputeChild {
    for (let child = this.idle.pop(); child; child = this.idle.pop()) {
      if (child.isReusable) return child;
      this.retire(child);
    }
    return this.spawn();
  }

  private spawn(): ComputeChild {
    const child = new ComputeChild(this.options);
    this.children.add(child);
    return child;
  }

  private retire(child: ComputeChild): void {
    this.children.delete(child);
    void child.kill();
  }
}
