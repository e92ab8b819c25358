import type { TaskMessage } from '#contract';
import { type ProcessOptions, ComputeProcess, type TaskControls } from './compute-process.js';

/** Up to `size` warm compute processes. Further tasks wait in a queue. */
export class ComputePool {
  private readonly processes = new Set<ComputeProcess>();
  private readonly idle: ComputeProcess[] = [];
  private readonly waiting = new Set<() => void>();
  private running = 0;
  private isClosed = false;

  constructor(
    private readonly options: ProcessOptions,
    private readonly size: number,
  ) {}

  /** Starts a process in advance. */
  warm(): void {
    if (!this.isClosed && this.processes.size === 0) this.idle.push(this.spawn());
  }

  async run(message: TaskMessage, controls: TaskControls): Promise<unknown> {
    await this.acquireSlot(controls.signal);
    let child: ComputeProcess | undefined;
    try {
      child = this.takeProcess();
      return await child.run(message, controls);
    } finally {
      if (child?.isReusable) this.idle.push(child);
      else if (child) this.retire(child);
      this.warm();
      this.releaseSlot();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.processes].map((child) => child.kill()));
  }

  private async acquireSlot(signal: AbortSignal): Promise<void> {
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

  private releaseSlot(): void {
    const [next] = this.waiting;
    if (this.waiting.delete(next)) next();
    else this.running--;
  }

  private takeProcess(): ComputeProcess {
    for (let child = this.idle.pop(); child; child = this.idle.pop()) {
      if (child.isReusable) return child;
      this.retire(child);
    }
    return this.spawn();
  }

  private spawn(): ComputeProcess {
    const child = new ComputeProcess(this.options);
    this.processes.add(child);
    return child;
  }

  private retire(child: ComputeProcess): void {
    this.processes.delete(child);
    void child.kill();
  }
}
