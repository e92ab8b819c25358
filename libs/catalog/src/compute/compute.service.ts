import { createHash } from 'node:crypto';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { COMPUTE_ENTRY, type TaskInput, type TaskName, type TaskOutput } from '#compute';
import { AssayError } from '#contract';
import {
  ComputePool,
  MEBIBYTE,
  OBJECT_STORE,
  ObjectCache,
  type ObjectStore,
  Scratch,
  SETTINGS,
  type Settings,
} from '#platform';
import { DataFiles } from '../storage/data-files.service.js';
import { WorkFolder } from './work-folder.js';

const INTERACTIVE_PROCESSES = 2;
const MAX_CACHED_CHECKS = 200;
const FETCHING_TASKS: TaskName[] = ['stitchFiles', 'splitRanges'];

/** The pools of compute processes. Jobs, requests and calls to Spark have separate pools, so that none blocks another. */
@Injectable()
export class ComputeService implements OnApplicationShutdown {
  readonly jobPool: ComputePool;
  readonly sparkJobPool: ComputePool;
  private readonly interactivePool: ComputePool;
  private readonly sparkCheckPool: ComputePool;
  private readonly passedChecks = new LRUCache<string, { output: unknown }>({ max: MAX_CACHED_CHECKS });

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly cache: ObjectCache,
    private readonly files: DataFiles,
    private readonly scratch: Scratch,
  ) {
    const {
      ASSAY_COMPUTE_MEMORY_MB,
      ASSAY_COMPUTE_THREADS,
      ASSAY_WORKER_CONCURRENCY,
      ASSAY_TRAINING_CONCURRENCY,
    } = settings;
    const options = {
      entry: COMPUTE_ENTRY,
      memoryBytes: ASSAY_COMPUTE_MEMORY_MB * MEBIBYTE,
      threads: ASSAY_COMPUTE_THREADS,
    };
    // One more, for a merge.
    this.jobPool = new ComputePool(options, ASSAY_WORKER_CONCURRENCY + ASSAY_TRAINING_CONCURRENCY + 1);
    this.interactivePool = new ComputePool(options, INTERACTIVE_PROCESSES);
    this.sparkJobPool = new ComputePool(options, settings.ASSAY_SPARK_CONCURRENCY);
    this.sparkCheckPool = new ComputePool(options, INTERACTIVE_PROCESSES);
  }

  /** The caller closes it. */
  async open(
    signal: AbortSignal,
    pool: Pick<ComputePool, 'run'> = this.interactivePool,
  ): Promise<WorkFolder> {
    return new WorkFolder(
      this.objects,
      this.cache,
      this.files,
      pool,
      await this.scratch.makeFolder(),
      signal,
    );
  }

  /** Work that a client is waiting for. Its tasks have a short time limit; fetching their files has none. */
  async interactively<T>(
    work: (folder: WorkFolder) => Promise<T>,
    pool: ComputePool = this.interactivePool,
  ): Promise<T> {
    const seconds = this.settings.ASSAY_REQUEST_TIME_LIMIT_SECONDS;
    const limit = new AbortController();
    const abort = (): void =>
      limit.abort(
        new AssayError('TIME_LIMIT', `No result within ${seconds} s. Ask for less, or submit a job.`),
      );
    let timer: NodeJS.Timeout | undefined;
    const run: ComputePool['run'] = (message, controls) => {
      if (!FETCHING_TASKS.includes(message.task as TaskName)) timer ??= setTimeout(abort, seconds * 1000);
      return pool.run(message, controls);
    };
    const folder = await this.open(limit.signal, { run });
    try {
      return await folder.withEnoughColumns(() => work(folder));
    } finally {
      clearTimeout(timer);
      await folder.close();
    }
  }

  /** A task that reads no data, and so has the same result for the same input. It is cached, since dashboards and schedules repeat theirs. */
  async check<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const key = createHash('sha256')
      .update(JSON.stringify([task, input]))
      .digest('hex');
    const { output } = this.passedChecks.get(key) ?? {
      output: await this.interactively((folder) => folder.run(task, input)),
    };
    this.passedChecks.set(key, { output });
    return output as TaskOutput<Name>;
  }

  /** A cluster that is slow to respond is no reason to refuse a job. */
  async checkOnSpark<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<void> {
    await this.interactively((folder) => folder.run(task, input), this.sparkCheckPool).catch(
      (error: unknown) => {
        if (!(error instanceof AssayError && error.code === 'TIME_LIMIT')) throw error;
      },
    );
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all(
      [this.jobPool, this.sparkJobPool, this.interactivePool, this.sparkCheckPool].map((pool) =>
        pool.close(),
      ),
    );
  }
}
