import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { ComputeService, Reconciler, Sweeper } from '#catalog';
import { Platform, repeat } from '#platform';
import { JobRunner } from './job-runner.js';

const RECONCILE_EVERY_MS = 2000;

/** Consumes the queue, and keeps house. */
@Injectable()
export class WorkerService implements OnApplicationBootstrap, OnModuleDestroy {
  private stops: (() => Promise<void>)[] = [];

  constructor(
    private readonly platform: Platform,
    private readonly runner: JobRunner,
    private readonly reconciler: Reconciler,
    private readonly sweeper: Sweeper,
    private readonly compute: ComputeService,
  ) {}

  onApplicationBootstrap(): void {
    const { queue, settings, logger } = this.platform;
    const consumer = queue.consume(settings.ASSAY_WORKER_CONCURRENCY, (delivery) =>
      this.runner.run(delivery),
    );
    this.compute.jobPool.warm();
    this.stops = [
      () => consumer.close(),
      () => this.runner.stop(),
      repeat(
        () => this.reconciler.reconcile(),
        RECONCILE_EVERY_MS,
        (err) => logger.warn({ err }, 'Could not reconcile'),
      ),
      repeat(
        () => this.sweeper.sweep(),
        settings.ASSAY_SWEEP_INTERVAL_SECONDS * 1000,
        (err) => logger.warn({ err }, 'Could not sweep'),
      ),
    ];
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.allSettled(this.stops.map((stop) => stop()));
  }
}
