import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { LocalTable, TaskInput, TaskName, TaskOutput } from '#compute';
import type { ComputePool, ObjectCache, ObjectStore, TaskControls } from '#platform';
import type { StoredTable } from '../storage/stored-table.js';
import type { StoredFile } from '../storage/stored-upload.js';

/** The scratch folder of one job or request, and the local copies of its inputs. Both last until it is closed. */
export class WorkFolder {
  private readonly releases: (() => void)[] = [];

  constructor(
    private readonly objects: ObjectStore,
    private readonly cache: ObjectCache,
    private readonly pool: Pick<ComputePool, 'run'>,
    private readonly scratch: { path: string; remove(): Promise<void> },
    readonly signal: AbortSignal,
  ) {}

  get path(): string {
    return this.scratch.path;
  }

  async fetch(keys: readonly string[]): Promise<string[]> {
    const pinned = await this.cache.acquire(keys, this.signal);
    this.releases.push(() => pinned.release());
    return pinned.paths;
  }

  async fetchTable({ columns, parts }: StoredTable): Promise<LocalTable> {
    const paths = await this.fetch(parts.map((part) => part.objectKey));
    return { columns, parts: parts.map(({ rowCount }, index) => ({ path: paths[index], rowCount })) };
  }

  /** Uploads bypass the cache: they are read once, and would push out the parts that are read often. */
  async fetchUpload({ parts }: StoredFile): Promise<string> {
    const inPlace = parts.length === 1 ? this.objects.localPath(parts[0].objectKey) : undefined;
    if (inPlace) return inPlace;
    const path = join(this.path, randomUUID());
    for (const { objectKey } of parts)
      await pipeline(await this.objects.get(objectKey), createWriteStream(path, { flags: 'a' }), {
        signal: this.signal,
      });
    return path;
  }

  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    controls: Omit<TaskControls, 'signal'> = {},
  ): Promise<TaskOutput<Name>> {
    const output = this.pool.run({ task, input, workDir: this.path }, { ...controls, signal: this.signal });
    return output as Promise<TaskOutput<Name>>;
  }

  async close(): Promise<void> {
    for (const release of this.releases.splice(0)) release();
    await this.scratch.remove();
  }
}
