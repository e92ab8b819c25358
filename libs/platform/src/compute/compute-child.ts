import { type ChildProcess, fork } from 'node:child_process';
import {
  AssayError,
  type ChildMessage,
  memoryLimitError,
  OUT_OF_MEMORY_MARK,
  type CollectReply,
  type TaskMessage,
} from '#contract';
import { MEBIBYTE } from '../settings.js';

// Queries land on any of Node's pool threads. With an arena each, one query's freed memory would lie idle while the next
// takes as much again, and the child would pass its limit by chance.
const CHILD_ENVIRONMENT = { TZ: 'UTC', MALLOC_ARENA_MAX: '2', DUCKDB_JE_MALLOC_CONF: 'narenas:1' };

export interface ChildOptions {
  entry: string;
  memoryBytes: number;
  threads: number;
}

/** The parent's side of a task's `ChildJobs`. Neither call fails. */
export interface ChildJobBroker {
  submit(pieces: readonly unknown[]): void;
  collect(place: number): Promise<CollectReply['piece']>;
}

export interface TaskControls {
  signal: AbortSignal;
  onProgress?: (fraction: number) => void;
  broker?: ChildJobBroker;
}

const STDERR_KEPT = 4000;

/** One process that runs one task at a time, and is killed to stop it. */
export class ComputeChild {
  private readonly process: ChildProcess;
  private readonly closed: Promise<unknown>;
  private stderr = '';
  private task: { onAnswer(answer: ChildMessage): void; onDeath(): void } | undefined;
  isReusable = true;

  constructor(private readonly options: ChildOptions) {
    this.process = fork(options.entry, [options.memoryBytes, options.threads, process.pid].map(String), {
      // No settings, and so no credentials.
      env: CHILD_ENVIRONMENT,
      execArgv: [`--max-old-space-size=${Math.ceil(options.memoryBytes / MEBIBYTE)}`],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // Its own process group: Ctrl-C is for the parent, which then gives the job back.
      detached: true,
    });
    this.process.stderr?.on('data', (text) => (this.stderr = `${this.stderr}${text}`.slice(-STDERR_KEPT)));
    this.process.on('message', (answer: ChildMessage) => this.task?.onAnswer(answer));
    this.process.on('error', () => void this.kill());
    this.closed = new Promise((resolve) => this.process.once('close', resolve)).then(() => {
      this.isReusable = false;
      this.task?.onDeath();
    });
  }

  /** Settles only once the child has answered or is gone, so its files may then be removed. */
  async run(message: TaskMessage, { signal, onProgress, broker }: TaskControls): Promise<unknown> {
    signal.throwIfAborted();
    const kill = (): void => void this.kill();
    signal.addEventListener('abort', kill);
    try {
      return await new Promise((resolve, reject) => {
        this.task = {
          onDeath: () => reject(signal.aborted ? (signal.reason as Error) : this.explainDeath()),
          onAnswer: (answer) => {
            if (answer.type === 'progress') return onProgress?.(answer.fraction);
            if (answer.type === 'submit') return broker?.submit(answer.pieces);
            if (answer.type === 'collect') return void this.replyToCollect(answer.place, broker);
            // A process that has grown does not shrink again; a new one gives the memory back.
            if (answer.residentBytes > this.options.memoryBytes / 3) this.isReusable = false;
            if (answer.type === 'result') return resolve(answer.output);
            reject(answer.code ? new AssayError(answer.code, answer.message) : new Error(answer.message));
          },
        };
        this.process.send(message);
      });
    } finally {
      signal.removeEventListener('abort', kill);
      this.task = undefined;
    }
  }

  async kill(): Promise<void> {
    this.isReusable = false;
    this.process.kill('SIGKILL');
    await this.closed;
  }

  private async replyToCollect(place: number, broker: ChildJobBroker | undefined): Promise<void> {
    const answer: CollectReply = { piece: (await broker?.collect(place)) ?? 'YOURS' };
    if (this.process.connected) this.process.send(answer);
  }

  private explainDeath(): AssayError {
    if (this.stderr.includes(OUT_OF_MEMORY_MARK) || this.stderr.includes('heap out of memory')) {
      return memoryLimitError(this.options.memoryBytes);
    }
    const how = this.process.signalCode ?? `exit code ${this.process.exitCode}`;
    return new AssayError('COMPUTE_CRASHED', `The compute process died (${how}).`, { cause: this.stderr });
  }
}
