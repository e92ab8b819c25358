import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import {
  AutomaticProfiles,
  ComputeService,
  Merger,
  Reconciler,
  Retention,
  Scheduler,
  Sweeper,
  WebhookSender,
  WorkflowDriver,
} from '#catalog';
import {
  type ChildDelivery,
  type Delivery,
  FlowQueue,
  JobQueue,
  LOGGER,
  type Logger,
  repeat,
  SETTINGS,
  type Settings,
  TickQueue,
} from '#platform';
import { ChildJobRunner } from './child-job-runner.js';
import { JobRunner } from './job-runner.js';
import { RunningJobs } from './running-jobs.js';

/** Consumes the queues, and runs the periodic tasks. */
@Injectable()
export class WorkerService implements OnApplicationBootstrap, OnModuleDestroy {
  private stops: (() => Promise<void>)[] = [];
  private readonly runningJobs = new RunningJobs();

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
    private readonly queue: JobQueue,
    private readonly ticks: TickQueue,
    private readonly flows: FlowQueue,
    private readonly runner: JobRunner,
    private readonly childRunner: ChildJobRunner,
    private readonly compute: ComputeService,
    private readonly reconciler: Reconciler,
    private readonly workflows: WorkflowDriver,
    private readonly scheduler: Scheduler,
    private readonly webhooks: WebhookSender,
    private readonly retention: Retention,
    private readonly sweeper: Sweeper,
    private readonly merger: Merger,
    private readonly profiles: AutomaticProfiles,
  ) {}

  onApplicationBootstrap(): void {
    const run = (delivery: Delivery | ChildDelivery): Promise<void> =>
      this.runningJobs.run((control) =>
        ('jobId' in delivery
          ? this.runner.run(delivery, control)
          : this.childRunner.run(delivery, control)
        ).catch((err: unknown) =>
          this.logger.warn({ err, ...delivery }, 'Could not update a job; its lease will run out'),
        ),
      );
    const consumers = [
      this.queue.consume('jobs', this.settings.ASSAY_WORKER_CONCURRENCY, run),
      this.queue.consume('training', this.settings.ASSAY_TRAINING_CONCURRENCY, run),
      ...(this.settings.ASSAY_SPARK_URL
        ? [this.queue.consume('spark', this.settings.ASSAY_SPARK_CONCURRENCY, run)]
        : []),
      this.ticks.consume((scheduleId) => this.scheduler.tick(scheduleId)),
      this.flows.consume((node) => this.workflows.advanceNode(node)),
    ];
    const periodicTasks: [what: string, everySeconds: number, task: () => Promise<void>][] = [
      ['reconcile jobs', 2, () => this.reconciler.reconcile()],
      ['restore flows', 2, () => this.workflows.restoreFlows()],
      ['start schedules', 1, () => this.scheduler.catchUp()],
      ['send webhooks', 1, () => this.webhooks.sendDue()],
      ['start profiles', 1, () => this.profiles.startDue()],
      ['merge files', 1, () => this.merger.mergeDue()],
      ['delete merged files', 1, () => this.sweeper.sweepExpired()],
      ['delete old results', this.settings.ASSAY_SWEEP_INTERVAL_SECONDS, () => this.retention.enforce()],
      ['sweep objects', this.settings.ASSAY_SWEEP_INTERVAL_SECONDS, () => this.sweeper.sweep()],
    ];
    this.compute.jobPool.warm();
    this.stops = [
      ...consumers.map((consumer) => () => consumer.close()),
      () => this.runningJobs.stop(),
      ...periodicTasks.map(([what, seconds, task]) =>
        repeat(task, seconds * 1000, (err) => this.logger.warn({ err }, `Could not ${what}`)),
      ),
    ];
  }

  async onModuleDestroy(): Promise<void> {
    this.merger.stop();
    await Promise.allSettled(this.stops.map((stop) => stop()));
  }
}
