import { Inject, Injectable } from '@nestjs/common';
import {
  type Attempt,
  type ChildResult,
  ComputeService,
  DatasetsService,
  type EarlierVersion,
  HANDLERS,
  indexHandlers,
  InputFiles,
  InputResolver,
  type JobContext,
  type JobOutput,
  ModelsService,
  OriginalFilesService,
  Quotas,
} from '#catalog';
import { type Job, runsOnSpark, unpackSpec } from '#contract';
import { OBJECT_STORE, type ObjectStore, SETTINGS, type Settings, type TaskControls } from '#platform';
import { AttemptObjects } from './attempt-objects.js';
import type { JobEngine } from './engines/job-engine.js';
import { localEngine } from './engines/local-engine.js';
import { SparkEngines } from './engines/spark-engine.js';
import { outputStore } from './output-store.js';

/** What an attempt, or one of its child jobs, has open on this worker. The caller closes its engine. */
export interface Execution {
  job: Job;
  projectId: string;
  engine: JobEngine;
  objects: AttemptObjects;
}

type Controls = Omit<TaskControls, 'signal'>;

/** Runs a job's handler, with its inputs, its engine and a place for its outputs. */
@Injectable()
export class JobExecutor {
  private readonly handlers = indexHandlers(HANDLERS);

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(OBJECT_STORE) private readonly store: ObjectStore,
    private readonly resolver: InputResolver,
    private readonly datasets: DatasetsService,
    private readonly models: ModelsService,
    private readonly originals: OriginalFilesService,
    private readonly quotas: Quotas,
    private readonly compute: ComputeService,
    private readonly spark: SparkEngines,
  ) {}

  async open(job: Job, attempt: Attempt, signal: AbortSignal): Promise<Execution> {
    const objects = new AttemptObjects(attempt, this.store, this.quotas);
    const engine = runsOnSpark(job.spec)
      ? await this.spark.open(attempt, objects, signal)
      : localEngine(await this.compute.open(signal, this.compute.jobPool), objects);
    return { job, projectId: attempt.projectId, engine, objects };
  }

  async run(execution: Execution, controls: Controls): Promise<JobOutput> {
    const { key, fields } = unpackSpec(execution.job.spec);
    const context = await this.contextOf(execution, controls);
    return execution.engine.folder.withEnoughColumns(() => this.handlers[key].run(fields, context));
  }

  async runPiece(execution: Execution, piece: unknown): Promise<ChildResult | undefined> {
    const { job, engine, objects } = execution;
    const { key, fields } = unpackSpec(job.spec);
    const done = await this.handlers[key].runPiece?.(fields, piece, await this.contextOf(execution, {}));
    if (!done) return undefined;
    const objectKeys = [];
    for (const path of done.paths) objectKeys.push(await objects.store(path, engine.folder));
    return { value: done.value, objectKeys };
  }

  private async contextOf(execution: Execution, controls: Controls): Promise<JobContext> {
    const { job, projectId, engine, objects } = execution;
    const { fields, descriptor } = unpackSpec(job.spec);
    const inputs = await this.resolver.resolve(projectId, fields, descriptor.reads, job.inputs);
    return {
      settings: this.settings,
      inputs,
      files: new InputFiles(inputs, this.datasets, engine.folder, engine),
      outputs: outputStore(job.spec, engine, objects),
      compute: (task, input) => engine.run(task, input, controls),
      modelPath: async ({ id }) => {
        const { objectKey } = await this.models.locate(projectId, id);
        return (await engine.folder.fetch([objectKey]))[0];
      },
      newestVersion: (name) => this.newestVersion(projectId, name),
      originalFiles: (dataset) => this.originals.fetch(projectId, dataset, engine.folder),
      versionToBeat: (model) => this.models.versionToBeat(projectId, model),
    };
  }

  private async newestVersion(projectId: string, name: string): Promise<EarlierVersion | undefined> {
    const dataset = await this.datasets.findNewest(projectId, name);
    return dataset && { dataset, table: await this.datasets.tableOf(dataset) };
  }
}
