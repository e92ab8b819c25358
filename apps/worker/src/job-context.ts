import { createWriteStream } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  type Attempt,
  attemptPrefix,
  type DatasetsService,
  type ModelsService,
  type StoredFile,
  type StoredTable,
  type UploadsService,
  type Workspace,
} from '#catalog';
import type { LocalTable, TaskInput, TaskName, TaskOutput } from '#compute';
import type { Dataset, Job } from '#contract';
import type { ObjectStore } from '#platform';

export interface JobServices {
  objects: ObjectStore;
  datasets: DatasetsService;
  models: ModelsService;
  uploads: UploadsService;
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

  async dataset(ref: string): Promise<{ dataset: Dataset; table: LocalTable }> {
    const { datasets } = this.services;
    const dataset = await datasets.get(this.attempt.projectId, this.inputId('ds_', ref));
    return { dataset, table: await this.workspace.fetchTable(await datasets.tableOf(dataset)) };
  }

  async modelPath(ref: string): Promise<string> {
    const { objectKey } = await this.services.models.locate(
      this.attempt.projectId,
      this.inputId('mdl_', ref),
    );
    const [path] = await this.workspace.fetch([objectKey]);
    return path;
  }

  async uploadedFiles(id: string): Promise<{ name: string | null; path: string }[]> {
    const files = [];
    for (const file of await this.services.uploads.completeFiles(this.attempt.projectId, id)) {
      files.push({ name: file.name, path: await this.assemble(file, `${id}-${files.length}`) });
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

  async storeTable({ columns, parts }: LocalTable): Promise<StoredTable> {
    const stored = [];
    for (const { path, rowCount } of parts) stored.push({ objectKey: await this.store(path), rowCount });
    return { columns, parts: stored };
  }

  /** What the reference meant at submission, not what it means now. */
  private inputId(prefix: string, ref: string): string {
    const input = this.job.inputs.find((known) => known.ref === ref && known.id.startsWith(prefix));
    if (!input) throw new Error(`The job's submission check did not resolve ${ref}.`);
    return input.id;
  }

  /** Uploads bypass the cache: they are read once, and would push out the parts that are read often. */
  private async assemble({ parts }: StoredFile, localName: string): Promise<string> {
    const { objects } = this.services;
    const inPlace = parts.length === 1 ? objects.localPath(parts[0].objectKey) : undefined;
    if (inPlace) return inPlace;
    const path = join(this.workspace.folder, localName);
    for (const { objectKey } of parts) {
      await pipeline(await objects.get(objectKey), createWriteStream(path, { flags: 'a' }), {
        signal: this.workspace.signal,
      });
    }
    return path;
  }
}
