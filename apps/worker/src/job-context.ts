import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  type Attempt,
  attemptPrefix,
  type DatasetsService,
  type JobOutput,
  type ModelsService,
  type StoredFile,
  type StoredPart,
  type UploadsService,
  type Workspace,
} from '#catalog';
import type { LocalTable, StepWork, TableOutput, TaskInput, TaskName, TaskOutput } from '#compute';
import { type Dataset, type Job, type Model, refsOfSteps, type Step } from '#contract';
import type { ObjectStore, Settings } from '#platform';

export interface JobServices {
  settings: Settings;
  objects: ObjectStore;
  datasets: DatasetsService;
  models: ModelsService;
  uploads: UploadsService;
}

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

  constructor(
    private readonly job: Job,
    private readonly attempt: Attempt,
    private readonly workspace: Workspace,
    private readonly services: JobServices,
  ) {}

  get settings(): Settings {
    return this.services.settings;
  }

  dataset(ref: string): Promise<Dataset> {
    return this.services.datasets.get(this.attempt.projectId, this.inputId('ds_', ref));
  }

  async table(ref: string): Promise<LocalTable> {
    return this.workspace.fetchTable(await this.services.datasets.tableOf(await this.dataset(ref)));
  }

  async stepWork(ref: string, steps: Step[]): Promise<StepWork> {
    const refs = refsOfSteps(steps);
    const work: StepWork = { table: await this.table(ref), steps, tables: [], codeBooks: [] };
    for (const other of refs.tables) work.tables.push([other, await this.table(other)]);
    for (const book of refs.codeBooks)
      work.codeBooks.push([book, await this.uploadedFiles((await this.dataset(book)).uploadIds[0])]);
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
      table: await this.workspace.fetchTable(stored),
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
    const [path] = await this.workspace.fetch([objectKey]);
    return path;
  }

  async uploadedFiles(id: string): Promise<{ name: string | null; path: string }[]> {
    const files = [];
    for (const file of await this.services.uploads.completeFiles(this.attempt.projectId, id)) {
      files.push({ name: file.name, path: await this.assemble(file) });
    }
    return files;
  }

  compute<Name extends TaskName>(task: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    return this.workspace.run(
      task,
      input,
      (fraction) => (this.progress = Math.min(1, fraction) * COMPUTE_SHARE),
    );
  }

  /** Moves a file to the object store, and answers with its key. */
  async store(path: string): Promise<string> {
    const { projectId, jobId, number } = this.attempt;
    const key = `${attemptPrefix(projectId, jobId, number)}${basename(path)}`;
    await this.services.objects.putFile(key, path, this.workspace.signal);
    return key;
  }

  async storeParts(parts: LocalTable['parts']): Promise<StoredPart[]> {
    const stored = [];
    for (const { path, rowCount } of parts) stored.push({ objectKey: await this.store(path), rowCount });
    return stored;
  }

  async tableOutput(
    { table, warnings, result, isDeterministic }: TableOutput,
    name: string | undefined,
  ): Promise<JobOutput> {
    return {
      dataset: { name, columns: table.columns, parts: await this.storeParts(table.parts), warnings },
      result,
      isDeterministic,
    };
  }

  /** What the reference meant at submission, not what it means now. */
  inputId(prefix: 'ds_' | 'mdl_', ref: string): string {
    const input = this.job.inputs.find((known) => known.ref === ref && known.id.startsWith(prefix));
    if (!input) throw new Error(`The job's submission check did not resolve ${ref}.`);
    return input.id;
  }

  /** Uploads bypass the cache: they are read once, and would push out the parts that are read often. */
  private async assemble({ parts }: StoredFile): Promise<string> {
    const { objects } = this.services;
    const inPlace = parts.length === 1 ? objects.localPath(parts[0].objectKey) : undefined;
    if (inPlace) return inPlace;
    const path = join(this.workspace.folder, randomUUID());
    for (const { objectKey } of parts) {
      await pipeline(await objects.get(objectKey), createWriteStream(path, { flags: 'a' }), {
        signal: this.workspace.signal,
      });
    }
    return path;
  }
}
