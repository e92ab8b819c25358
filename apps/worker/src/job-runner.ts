import { Injectable } from '@nestjs/common';
import {
  type Attempt,
  attemptPrefix,
  AttemptsService,
  ChildJobsService,
  ComputeService,
  OutdatedOutputError,
  Publisher,
  ReuseService,
  Sweeper,
  WorkflowDriver,
  WorkFolder,
} from '#catalog';
import type { SparkTarget } from '#compute';
import { AssayError, chosenKey, type Job, runsOnSpark, type SpecOf } from '#contract';
import { type Delivery, explainFailure, type Logger, Platform } from '#platform';
import { ChildJobDispatcher } from './child-job-dispatcher.js';
import { HANDLERS, indexHandlers } from './handlers/index.js';
import { JobContext } from './job-context.js';
import { JobServices } from './job-services.js';
import { keepLease, LEASE_LOST } from './lease.js';
import { SparkJob } from './spark-job.js';
import { WORKER_STOPPING } from './running-jobs.js';

const RELEASE_MS = 10_000;

/** Takes one delivery from its claim to its end. */
@Injectable()
export class JobRunner {
  private readonly handlers = indexHandlers(HANDLERS);

  constructor(
    private readonly platform: Platform,
    private readonly attempts: AttemptsService,
    private readonly publisher: Publisher,
    private readonly reuse: ReuseService,
    private readonly workflows: WorkflowDriver,
    private readonly sweeper: Sweeper,
    private readonly compute: ComputeService,
    private readonly children: ChildJobsService,
    private readonly services: JobServices,
  ) {}

  async run(delivery: Delivery, control: AbortController): Promise<void> {
    const claim = await this.attempts.claim(delivery);
    if (!claim) return;
    const { attempt, job } = claim;
    const logger = this.platform.logger.child({ jobId: job.id, kind: job.kind, attempt: attempt.number });
    const timer = setTimeout(() => control.abort(timeLimitError(job)), job.timeLimitSeconds * 1000);
    let hasLeftovers = true;
    try {
      hasLeftovers = await this.perform(job, attempt, control, logger);
      logger.debug('A job succeeded');
    } catch (error) {
      await this.settle(attempt, control.signal.aborted ? control.signal.reason : error, logger);
    } finally {
      clearTimeout(timer);
    }
    if (job.workflowId && control.signal.reason !== WORKER_STOPPING)
      await this.workflows.noteEnd(job.workflowId, job.id);
    if (!hasLeftovers) return;
    // Not a plain delete: a commit whose answer was lost may have published these after all.
    await this.sweeper.tryTo(
      this.sweeper.sweepOutputs(attemptPrefix(attempt.projectId, job.id, attempt.number)),
    );
  }

  /** True if child jobs or Spark may have stored what was not published. */
  private async perform(
    job: Job,
    attempt: Attempt,
    control: AbortController,
    logger: Logger,
  ): Promise<boolean> {
    const target = runsOnSpark(job.spec) ? await this.services.spark.forAttempt(attempt) : undefined;
    const pool = target ? this.compute.sparkJobPool : this.compute.jobPool;
    const folder = await WorkFolder.open(this.platform, pool, control.signal);
    const context = new JobContext(job, attempt, folder, this.services);
    const dispatcher = new ChildJobDispatcher(
      this.children,
      { job, attempt, logger, adopt: (keys) => context.outputs.adopt(keys) },
      this.platform.settings.ASSAY_FAN_OUT_AFTER_SECONDS,
    );
    context.broker = dispatcher;
    context.spark = target && new SparkJob(target, attempt, this.services);
    const releaseLease = keepLease(() => this.attempts.renew(attempt, context.progress), control, logger);
    try {
      const key = chosenKey(job.spec);
      const output =
        (await this.reuse.findOutput(attempt.projectId, job)) ??
        (await this.handlers[key].run(job.spec[key] as SpecOf<typeof key>, context));
      control.signal.throwIfAborted();
      if (!(await this.publisher.publish(attempt, output))) throw LEASE_LOST;
      return dispatcher.hasChildren || target !== undefined;
    } finally {
      // While the lease is kept, since a cluster that hangs makes this slow.
      if (target) await this.releaseSpark(target, folder.path, logger);
      releaseLease();
      await dispatcher.close();
      await folder.close();
    }
  }

  /** A child that was killed cannot do it, so this is a task of its own. */
  private async releaseSpark(target: SparkTarget, workDir: string, logger: Logger): Promise<void> {
    await this.compute.sparkJobPool
      .run({ task: 'releaseSpark', input: target, workDir }, { signal: AbortSignal.timeout(RELEASE_MS) })
      .catch((err: unknown) => logger.debug({ err }, 'Could not end the Spark session'));
  }

  private async settle(attempt: Attempt, error: unknown, logger: Logger): Promise<void> {
    if (error === WORKER_STOPPING || error instanceof OutdatedOutputError)
      return this.attempts.release(attempt);
    if (error === LEASE_LOST) return logger.debug('Stopped a job that was cancelled or taken over');
    const failure = explainFailure(error);
    // A cancelled job may trip over its deleted input before it hears of the cancel. That is no fault.
    const wasHeld = await this.attempts.fail(attempt, failure);
    logger[failure.isRetryable && wasHeld ? 'error' : 'debug']({ err: failure }, 'An attempt failed');
  }
}

function timeLimitError({ timeLimitSeconds }: Job): AssayError {
  return new AssayError(
    'TIME_LIMIT',
    `The job passed its time limit of ${timeLimitSeconds} s. Raise timeLimitSeconds, or give it less work.`,
  );
}
