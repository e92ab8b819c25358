import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { LocalTable, TaskInput, TaskName, TaskOutput } from '#compute';
import type { ComputePool, Platform, TaskControls } from '#platform';
import type { StoredTable } from '../storage/stored-table.js';
import type { StoredFile } from '../storage/stored-upload.js';

/** What one piece of compute work holds until it is closed: a scratch folder, and objects on local disk. */
export class WorkFolder {
  private readonly releases: (() => void)[] = [];

  private constructor(
    private readonly platform: Platform,
    private readonly pool: Pick<ComputePool, 'run'>,
    private readonly scratch: { path: string; remove(): Promise<void> },
    readonly signal: AbortSignal,
  ) {}

  static async open(
    platform: Platform,
    pool: Pick<ComputePool, 'run'>,
    signal: AbortSignal,
  ): Promise<WorkFolder> {
    return new WorkFolder(platform, pool, await platform.scratch.makeFolder(), signal);
  }

  get path(): string {
    return this.scratch.path;
  }

  async fetch(keys: readonly string[]): Promise<string[]> {
    const held = await this.platform.cache.acquire(keys, this.signal);
    this.releases.push(() => held.release());
    return held.paths;
  }

  async fetchTable({ columns, parts }: StoredTable): Promise<LocalTable> {
    const paths = await this.fetch(parts.map((part) => part.objectKey));
    return { columns, parts: parts.map(({ rowCount }, index) => ({ path: paths[index], rowCount })) };
  }

  /** Uploads bypass the cache: they are read once, and would push out the parts that are read often. */
  async fetchUpload({ parts }: StoredFile): Promise<string> {
    const { objects } = this.platform;
    const inPlace = parts.length === 1 ? objects.localPath(parts[0].objectKey) : undefined;
    if (inPlace) return inPlace;
    const path = join(this.path, randomUUID());
    for (const { objectKey } of parts)
      await pipeline(await objects.get(objectKey), createWriteStream(path, { flags: 'a' }), {
        signal: this.signal,
      });
    return path;
  }

  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    controls: Omit<TaskControls, 'signal'> = {},
  ): Promise<TaskOutput<Name>> {
    const answer = this.pool.run({ task, input, workDir: this.path }, { ...controls, signal: this.signal });
    return answer as Promise<TaskOutput<Name>>;
  }

  async close(): Promise<void> {
    for (const release of this.releases.splice(0)) release();
    await this.scratch.remove();
  }
}
