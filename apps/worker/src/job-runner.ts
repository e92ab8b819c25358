import { Inject, Injectable } from '@nestjs/common';
import {
  type Attempt,
  attemptPrefix,
  AttemptsService,
  ChildJobsService,
  OutdatedOutputError,
  Publisher,
  ReuseService,
  Sweeper,
  WorkflowDriver,
} from '#catalog';
import { AssayError, type Job } from '#contract';
import { type Delivery, explainFailure, LOGGER, type Logger, SETTINGS, type Settings } from '#platform';
import { ChildJobDispatcher } from './child-job-dispatcher.js';
import { JobExecutor } from './job-executor.js';
import { keepLease, LEASE_LOST } from './lease.js';
import { WORKER_STOPPING } from './running-jobs.js';

// The rest of the progress bar is for storing and publishing.
const COMPUTE_SHARE = 0.95;

/** Runs one attempt: claims the job, keeps its lease, and publishes its output or records its failure. */
@Injectable()
export class JobRunner {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
    private readonly attempts: AttemptsService,
    private readonly executor: JobExecutor,
    private readonly publisher: Publisher,
    private readonly reuse: ReuseService,
    private readonly workflows: WorkflowDriver,
    private readonly sweeper: Sweeper,
    private readonly children: ChildJobsService,
  ) {}

  async run(delivery: Delivery, control: AbortController): Promise<void> {
    const claim = await this.attempts.claim(delivery);
    if (!claim) return;
    const { attempt, job } = claim;
    const logger = this.logger.child({ jobId: job.id, kind: job.kind, attempt: attempt.number });
    const timer = setTimeout(() => control.abort(timeLimitError(job)), job.timeLimitSeconds * 1000);
    let hasLeftovers = true;
    try {
      hasLeftovers = await this.execute(job, attempt, control, logger);
      logger.debug('A job succeeded');
    } catch (error) {
      await this.handleFailure(attempt, control.signal.aborted ? control.signal.reason : error, logger);
    } finally {
      clearTimeout(timer);
    }
    if (job.workflowId && control.signal.reason !== WORKER_STOPPING)
      await this.workflows.onJobEnded(job.workflowId, job.id);
    if (!hasLeftovers) return;
    // Not a plain delete: a commit whose response was lost may have published these after all.
    await this.sweeper.tryTo(
      this.sweeper.sweepOutputs(attemptPrefix(attempt.projectId, job.id, attempt.number)),
    );
  }

  /** True if it, its child jobs or its engine may have stored objects that were not published. */
  private async execute(
    job: Job,
    attempt: Attempt,
    control: AbortController,
    logger: Logger,
  ): Promise<boolean> {
    const execution = await this.executor.open(job, attempt, control.signal);
    const { engine, objects } = execution;
    const broker = new ChildJobDispatcher(
      this.children,
      { job, attempt, logger, fetch: (keys) => objects.copyInto(engine.folder, keys) },
      this.settings.ASSAY_FAN_OUT_AFTER_SECONDS,
    );
    let progress = 0;
    const onProgress = (fraction: number): void => void (progress = Math.min(1, fraction) * COMPUTE_SHARE);
    const releaseLease = keepLease(() => this.attempts.renew(attempt, progress), control, logger);
    try {
      const output =
        (await this.reuse.findOutput(attempt.projectId, job)) ??
        (await this.executor.run(execution, { onProgress, broker }));
      control.signal.throwIfAborted();
      if (!(await this.publisher.publish(attempt, output))) throw LEASE_LOST;
      return broker.hasChildren || engine.leavesObjects || objects.hasUnused(output);
    } finally {
      await broker.close();
      // The lease is kept meanwhile, since closing a remote engine can be slow.
      await engine.close().finally(releaseLease);
    }
  }

  private async handleFailure(attempt: Attempt, error: unknown, logger: Logger): Promise<void> {
    if (error === WORKER_STOPPING || error instanceof OutdatedOutputError)
      return this.attempts.release(attempt);
    if (error === LEASE_LOST) return logger.debug('Stopped a job that was cancelled or taken over');
    const failure = explainFailure(error);
    // A cancelled job may fail on its deleted input before it sees the cancel. That is not worth an error in the log.
    const hadLease = await this.attempts.fail(attempt, failure);
    logger[failure.isRetryable && hadLease ? 'error' : 'debug']({ err: failure }, 'An attempt failed');
  }
}

function timeLimitError({ timeLimitSeconds }: Job): AssayError {
  return new AssayError(
    'TIME_LIMIT',
    `The job passed its time limit of ${timeLimitSeconds} s. Raise timeLimitSeconds, or give it less work.`,
  );
}
