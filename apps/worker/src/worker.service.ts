import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import {
  ComputeService,
  Reconciler,
  Retention,
  Scheduler,
  Sweeper,
  WebhookSender,
  WorkflowDriver,
} from '#catalog';
import { type ChildDelivery, type Delivery, Platform, repeat } from '#platform';
import { ChildJobRunner } from './child-job-runner.js';
import { JobRunner } from './job-runner.js';
import { RunningJobs } from './running-jobs.js';

/** Consumes the queues, and keeps house. */
@Injectable()
export class WorkerService implements OnApplicationBootstrap, OnModuleDestroy {
  private stops: (() => Promise<void>)[] = [];
  private readonly runningJobs = new RunningJobs();

  constructor(
    private readonly platform: Platform,
    private readonly runner: JobRunner,
    private readonly childRunner: ChildJobRunner,
    private readonly compute: ComputeService,
    private readonly reconciler: Reconciler,
    private readonly workflows: WorkflowDriver,
    private readonly clock: Scheduler,
    private readonly webhooks: WebhookSender,
    private readonly retention: Retention,
    private readonly sweeper: Sweeper,
  ) {}

  onApplicationBootstrap(): void {
    const { queue, ticks, flows, settings, logger } = this.platform;
    const run = (delivery: Delivery | ChildDelivery): Promise<void> =>
      this.runningJobs.run((control) =>
        ('jobId' in delivery
          ? this.runner.run(delivery, control)
          : this.childRunner.run(delivery, control)
        ).catch((err: unknown) =>
          logger.warn({ err, ...delivery }, 'Could not update a job; its lease will run out'),
        ),
      );
    const consumers = [
      queue.consume('jobs', settings.ASSAY_WORKER_CONCURRENCY, run),
      queue.consume('training', settings.ASSAY_TRAINING_CONCURRENCY, run),
      ...(settings.ASSAY_SPARK_URL ? [queue.consume('spark', settings.ASSAY_SPARK_CONCURRENCY, run)] : []),
      ticks.consume((scheduleId) => this.clock.tick(scheduleId)),
      flows.consume((node) => this.workflows.advanceNode(node)),
    ];
    const chores: [what: string, everySeconds: number, chore: () => Promise<void>][] = [
      ['reconcile jobs', 2, () => this.reconciler.reconcile()],
      ['restore flows', 2, () => this.workflows.restoreFlows()],
      ['start schedules', 1, () => this.clock.catchUp()],
      ['send webhooks', 1, () => this.webhooks.sendDue()],
      ['delete old results', settings.ASSAY_SWEEP_INTERVAL_SECONDS, () => this.retention.enforce()],
      ['sweep objects', settings.ASSAY_SWEEP_INTERVAL_SECONDS, () => this.sweeper.sweep()],
    ];
    this.compute.jobPool.warm();
    this.stops = [
      ...consumers.map((consumer) => () => consumer.close()),
      () => this.runningJobs.stop(),
      ...chores.map(([what, seconds, chore]) =>
        repeat(chore, seconds * 1000, (err) => logger.warn({ err }, `Could not ${what}`)),
      ),
    ];
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.allSettled(this.stops.map((stop) => stop()));
  }
}
