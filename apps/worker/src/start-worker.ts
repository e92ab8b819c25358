import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { CatalogModule } from '#catalog';
import { nestLogger, type Platform } from '#platform';
import { ChildJobRunner } from './child-job-runner.js';
import { SparkEngines } from './engines/spark-engine.js';
import { JobExecutor } from './job-executor.js';
import { JobRunner } from './job-runner.js';
import { WorkerService } from './worker.service.js';

@Module({ providers: [SparkEngines, JobExecutor, JobRunner, ChildJobRunner, WorkerService] })
class WorkerModule {}

export async function startWorker(platform: Platform): Promise<{ stop(): Promise<void> }> {
  const worker = await NestFactory.createApplicationContext(
    { module: WorkerModule, imports: [CatalogModule.on(platform)] },
    { logger: nestLogger(platform.logger), abortOnError: false },
  );
  return { stop: () => worker.close() };
}
