import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { COMPUTE_ENTRY } from '#compute';
import { AssayError } from '#contract';
import { ComputePool, MEBIBYTE, Platform } from '#platform';
import { Workspace } from './workspace.js';

const INTERACTIVE_CHILDREN = 2;
const INTERACTIVE_LIMIT_SECONDS = 30;

/** The way to compute children. Jobs and requests have separate ones, so neither waits for the other. */
@Injectable()
export class ComputeService implements OnApplicationShutdown {
  readonly jobPool: ComputePool;
  private readonly interactivePool: ComputePool;

  constructor(private readonly platform: Platform) {
    const { ASSAY_COMPUTE_MEMORY_MB, ASSAY_COMPUTE_THREADS, ASSAY_WORKER_CONCURRENCY } = platform.settings;
    const options = {
      entry: COMPUTE_ENTRY,
      memoryBytes: ASSAY_COMPUTE_MEMORY_MB * MEBIBYTE,
      threads: ASSAY_COMPUTE_THREADS,
    };
    this.jobPool = new ComputePool(options, ASSAY_WORKER_CONCURRENCY);
    this.interactivePool = new ComputePool(options, INTERACTIVE_CHILDREN);
  }

  /** A workspace for a request. The caller closes it. */
  open(signal: AbortSignal): Promise<Workspace> {
    return Workspace.open(this.platform, this.interactivePool, signal);
  }

  /** Work that a client is waiting for, under a short time limit. */
  async interactively<T>(work: (workspace: Workspace) => Promise<T>): Promise<T> {
    const limit = new AbortController();
    const timer = setTimeout(() => {
      const message = `No answer within ${INTERACTIVE_LIMIT_SECONDS} s. Ask for less, or submit a job.`;
      limit.abort(new AssayError('TIME_LIMIT', message));
    }, INTERACTIVE_LIMIT_SECONDS * 1000);
    let workspace: Workspace | undefined;
    try {
      workspace = await this.open(limit.signal);
      return await work(workspace);
    } finally {
      clearTimeout(timer);
      await workspace?.close();
    }
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.jobPool.close(), this.interactivePool.close()]);
  }
}
