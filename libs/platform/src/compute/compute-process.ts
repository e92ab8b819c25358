import { type ChildProcess, fork } from 'node:child_process';
import {
  AssayError,
  type ComputeMessage,
  memoryLimitError,
  OUT_OF_MEMORY_MARK,
  type CollectReply,
  type TaskMessage,
} from '#contract';
import { MEBIBYTE } from '../settings.js';

// Queries land on any of Node's pool threads. With an arena each, one query's freed memory would lie idle while the next
// takes as much again, and the process would exceed its limit by chance.
const CHILD_ENVIRONMENT = { TZ: 'UTC', MALLOC_ARENA_MAX: '2', DUCKDB_JE_MALLOC_CONF: 'narenas:1' };

export interface ProcessOptions {
  entry: string;
  memoryBytes: number;
  threads: number;
}

/** The parent's side of a task's `ChildJobs`. Neither call fails. */
export interface ChildJobBroker {
  submit(pieces: readonly unknown[]): void;
  collect(index: number): Promise<CollectReply['piece']>;
}

export interface TaskControls {
  signal: AbortSignal;
  onProgress?: (fraction: number) => void;
  broker?: ChildJobBroker;
}

const STDERR_KEPT = 4000;

/** One process that runs one task at a time, and is killed to stop it. */
export class ComputeProcess {
  private readonly process: ChildProcess;
  private readonly closed: Promise<unknown>;
  private stderr = '';
  private task: { onMessage(message: ComputeMessage): void; onExit(): void } | undefined;
  isReusable = true;

  constructor(private readonly options: ProcessOptions) {
    this.process = fork(options.entry, [options.memoryBytes, options.threads, process.pid].map(String), {
      // No settings, and so no credentials.
      env: CHILD_ENVIRONMENT,
      execArgv: [`--max-old-space-size=${Math.ceil(options.memoryBytes / MEBIBYTE)}`],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // Its own process group: Ctrl-C is for the parent, which then releases the job.
      detached: true,
    });
    this.process.stderr?.on('data', (text) => (this.stderr = `${this.stderr}${text}`.slice(-STDERR_KEPT)));
    this.process.on('message', (reply: ComputeMessage) => this.task?.onMessage(reply));
    this.process.on('error', () => void this.kill());
    this.closed = new Promise((resolve) => this.process.once('close', resolve)).then(() => {
      this.isReusable = false;
      this.task?.onExit();
    });
  }

  /** Settles only once the process has replied or exited, so its files may then be removed. */
  async run(message: TaskMessage, { signal, onProgress, broker }: TaskControls): Promise<unknown> {
    signal.throwIfAborted();
    const kill = (): void => void this.kill();
    signal.addEventListener('abort', kill);
    try {
      return await new Promise((resolve, reject) => {
        this.task = {
          onExit: () => reject(signal.aborted ? (signal.reason as Error) : this.explainExit()),
          onMessage: (reply) => {
            if (reply.type === 'progress') return onProgress?.(reply.fraction);
            if (reply.type === 'submit') return broker?.submit(reply.pieces);
            if (reply.type === 'collect') return void this.replyToCollect(reply.index, broker);
            // A process that has grown does not shrink again; a new one gives the memory back.
            if (reply.residentBytes > this.options.memoryBytes / 3) this.isReusable = false;
            if (reply.type === 'result') return resolve(reply.output);
            reject(reply.code ? new AssayError(reply.code, reply.message) : new Error(reply.message));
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

  private async replyToCollect(index: number, broker: ChildJobBroker | undefined): Promise<void> {
    const reply: CollectReply = { piece: (await broker?.collect(index)) ?? 'UNCLAIMED' };
    if (this.process.connected) this.process.send(reply);
  }

  private explainExit(): AssayError {
    if (this.stderr.includes(OUT_OF_MEMORY_MARK) || this.stderr.includes('heap out of memory')) {
      return memoryLimitError(this.options.memoryBytes);
    }
    const how = this.process.signalCode ?? `exit code ${this.process.exitCode}`;
    return new AssayError('COMPUTE_CRASHED', `The compute process died (${how}).`, { cause: this.stderr });
  }
}
