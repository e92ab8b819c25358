import { Injectable } from '@nestjs/common';
import {
  type Attempt,
  attemptPrefix,
  AttemptsService,
  ComputeService,
  DatasetsService,
  ModelsService,
  OutdatedOutputError,
  Publisher,
  ReuseService,
  Sweeper,
  UploadsService,
  WorkflowDriver,
  Workspace,
} from '#catalog';
import { AssayError, chosenKey, type Job, type SpecOf } from '#contract';
import { type Delivery, explainFailure, type Logger, Platform } from '#platform';
import { HANDLERS, indexHandlers } from './handlers/index.js';
import { JobContext, type JobServices } from './job-context.js';
import { keepLease, LEASE_LOST } from './lease.js';

const WORKER_STOPPING = new Error('The worker is stopping.');

/** Takes one delivery from its claim to its end. */
@Injectable()
export class JobRunner {
  private readonly handlers = indexHandlers(HANDLERS);
  private readonly running = new Map<AbortController, Promise<void>>();
  private readonly services: JobServices;
  private isStopping = false;

  constructor(
    private readonly platform: Platform,
    private readonly attempts: AttemptsService,
    private readonly publisher: Publisher,
    private readonly reuse: ReuseService,
    private readonly workflows: WorkflowDriver,
    private readonly sweeper: Sweeper,
    private readonly compute: ComputeService,
    datasets: DatasetsService,
    models: ModelsService,
    uploads: UploadsService,
  ) {
    this.services = { settings: platform.settings, objects: platform.objects, datasets, models, uploads };
  }

  async run(delivery: Delivery): Promise<void> {
    if (this.isStopping) return;
    const control = new AbortController();
    const work = this.claimAndRun(delivery, control).catch((err: unknown) =>
      this.platform.logger.warn(
        { err, jobId: delivery.jobId },
        'Could not update a job; the reconciler will',
      ),
    );
    this.running.set(control, work);
    await work;
    this.running.delete(control);
  }

  /** Gives running jobs back to the queue, for another worker or the next start. */
  async stop(): Promise<void> {
    this.isStopping = true;
    for (const control of this.running.keys()) control.abort(WORKER_STOPPING);
    await Promise.all(this.running.values());
  }

  private async claimAndRun(delivery: Delivery, control: AbortController): Promise<void> {
    const claim = await this.attempts.claim(delivery);
    if (!claim) return;
    const { attempt, job } = claim;
    const logger = this.platform.logger.child({ jobId: job.id, kind: job.kind, attempt: attempt.number });
    const timer = setTimeout(() => control.abort(timeLimitError(job)), job.timeLimitSeconds * 1000);
    try {
      await this.perform(job, attempt, control, logger);
      logger.debug('A job succeeded');
    } catch (error) {
      await this.settle(attempt, control.signal.aborted ? control.signal.reason : error, logger);
      // Not a plain delete: a commit whose answer was lost may have published these after all.
      await this.sweeper.tryTo(
        this.sweeper.sweepOutputs(attemptPrefix(attempt.projectId, job.id, attempt.number)),
      );
    } finally {
      clearTimeout(timer);
    }
    if (job.workflowId && !this.isStopping) await this.workflows.advance(job.workflowId);
  }

  private async perform(job: Job, attempt: Attempt, control: AbortController, logger: Logger): Promise<void> {
    const workspace = await Workspace.open(this.platform, this.compute.jobPool, control.signal);
    const context = new JobContext(job, attempt, workspace, this.services);
    const releaseLease = keepLease(() => this.attempts.renew(attempt, context.progress), control, logger);
    try {
      const key = chosenKey(job.spec);
      const output =
        (await this.reuse.findOutput(attempt.projectId, job)) ??
        (await this.handlers[key].run(job.spec[key] as SpecOf<typeof key>, context));
      control.signal.throwIfAborted();
      if (!(await this.publisher.publish(attempt, output))) throw LEASE_LOST;
    } finally {
      releaseLease();
      await workspace.close();
    }
  }

  private async settle(attempt: Attempt, error: unknown, logger: Logger): Promise<void> {
    if (error === WORKER_STOPPING || error instanceof OutdatedOutputError)
      return this.attempts.giveBack(attempt);
    if (error === LEASE_LOST) return logger.debug('Stopped a job that was cancelled or taken over');
    const failure = explainFailure(error);
    // A cancelled job may trip over its deleted input before it hears of the cancel. That is no fault.
    const wasHeld = await this.attempts.fail(attempt, failure);
    logger[failure.isPassing && wasHeld ? 'error' : 'debug']({ err: failure }, 'An attempt failed');
  }
}

function timeLimitError({ timeLimitSeconds }: Job): AssayError {
  return new AssayError(
    'TIME_LIMIT',
    `The job passed its time limit of ${timeLimitSeconds} s. Raise timeLimitSeconds, or give it less work.`,
  );
}
