import type { Attempt, StoredPart, WorkFolder } from '#catalog';
import type { LocalTable, StepWork, TaskInput, TaskName, TaskOutput } from '#compute';
import {
  type Dataset,
  type Job,
  type Model,
  refsIn,
  STEP_CODE_BOOKS,
  STEP_TABLES,
  type Step,
} from '#contract';
import type { ChildJobBroker, Settings } from '#platform';
import { JobOutputs } from './job-outputs.js';
import type { JobServices } from './job-services.js';
import type { SparkJob } from './spark-job.js';

export interface EarlierVersion {
  dataset: Dataset;
  parts: StoredPart[];
  rejected: StoredPart[];
  table: LocalTable;
}

// The rest of the bar is for storing and publishing.
const COMPUTE_SHARE = 0.95;

/** What a handler works with: its job's inputs as local files, a compute child, and its own object prefix. */
export class JobContext {
  progress = 0;
  broker: ChildJobBroker | undefined;
  /** Set for a job on the cluster. Its tables then stay in the object store. */
  spark: SparkJob | undefined;
  readonly outputs: JobOutputs;

  constructor(
    private readonly job: Job,
    private readonly attempt: Attempt,
    private readonly folder: WorkFolder,
    private readonly services: JobServices,
  ) {
    this.outputs = new JobOutputs(attempt, folder, services);
  }

  get settings(): Settings {
    return this.services.platform.settings;
  }

  dataset(ref: string): Promise<Dataset> {
    return this.services.datasets.get(this.attempt.projectId, this.inputId('ds_', ref));
  }

  async table(ref: string): Promise<LocalTable> {
    const stored = await this.services.datasets.tableOf(await this.dataset(ref));
    return this.spark?.locate(stored) ?? this.folder.fetchTable(stored);
  }

  async onePart(ref: string, position: number): Promise<LocalTable> {
    const { columns, parts } = await this.services.datasets.tableOf(await this.dataset(ref));
    return this.folder.fetchTable({ columns, parts: [parts[position]] });
  }

  async stepWork(ref: string, steps: Step[]): Promise<StepWork> {
    const work: StepWork = { table: await this.table(ref), steps, tables: [], codeBooks: [] };
    for (const other of new Set(refsIn({ steps }, STEP_TABLES)))
      work.tables.push([other, await this.table(other)]);
    for (const book of new Set(refsIn({ steps }, STEP_CODE_BOOKS)))
      work.codeBooks.push([book, await this.uploadedFiles((await this.dataset(book)).uploadIds.slice(0, 1))]);
    return work;
  }

  /** The newest version of a name as it is now, not at submission. */
  async newestVersion(name: string): Promise<EarlierVersion | undefined> {
    const { datasets } = this.services;
    const dataset = await datasets.findNewest(this.attempt.projectId, name);
    if (!dataset) return undefined;
    const [stored, rejected] = await Promise.all([
      datasets.tableOf(dataset),
      datasets.rejectedTableOf(dataset),
    ]);
    return {
      dataset,
      parts: stored.parts,
      rejected: rejected.parts,
      table: await this.folder.fetchTable(stored),
    };
  }

  model(ref: string): Promise<Model> {
    return this.services.models.get(this.attempt.projectId, this.inputId('mdl_', ref));
  }

  versionToBeat(model: Model): Promise<Model | undefined> {
    return this.services.models.versionToBeat(this.attempt.projectId, model);
  }

  modelPath(ref: string): Promise<string> {
    return this.pathOfModel(this.inputId('mdl_', ref));
  }

  async pathOfModel(id: string): Promise<string> {
    const { objectKey } = await this.services.models.locate(this.attempt.projectId, id);
    const [path] = await this.folder.fetch([objectKey]);
    return path;
  }

  /** The files of these uploads, in order; or only the one at a position. */
  async uploadedFiles(
    ids: readonly string[],
    only?: number,
  ): Promise<{ name: string | null; path: string }[]> {
    const stored = [];
    for (const id of ids)
      stored.push(...(await this.services.uploads.completeFiles(this.attempt.projectId, id)));
    const files = [];
    for (const file of only === undefined ? stored : [stored[only]])
      files.push({ name: file.name, path: await this.folder.fetchUpload(file) });
    return files;
  }

  compute<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    return this.folder.run(task, input, {
      onProgress: (fraction) => (this.progress = Math.min(1, fraction) * COMPUTE_SHARE),
      broker: this.broker,
    });
  }

  /** What the reference meant at submission, not what it means now. */
  inputId(prefix: 'ds_' | 'mdl_', ref: string): string {
    const input = this.job.inputs.find((known) => known.ref === ref && known.id.startsWith(prefix));
    if (!input) throw new Error(`The job's submission check did not resolve ${ref}.`);
    return input.id;
  }
}
