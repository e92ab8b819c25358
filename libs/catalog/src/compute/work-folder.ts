import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { LocalRange, LocalTable, StitchedFile, TaskInput, TaskName, TaskOutput } from '#compute';
import { type Condition, filesOf, isUnreadError, type StoredRange, type StoredTable } from '#manifest';
import type { CachedFiles, ComputePool, ObjectCache, ObjectStore, TaskControls } from '#platform';
import { type DataFiles, keysOf } from '../storage/data-files.service.js';
import type { UploadedFile } from '../storage/stored-upload.js';
import { fetchTable, isCostlyToJoin, type LocalFiles, type TableNeed } from './fetch-table.js';

/** The scratch folder of one job or request, and the local copies of its inputs. Both last until it is closed. */
export class WorkFolder implements LocalFiles {
  private readonly releases: (() => void)[] = [];
  private fetchesAllColumns = false;

  constructor(
    private readonly objects: ObjectStore,
    private readonly cache: ObjectCache,
    private readonly files: DataFiles,
    private readonly pool: Pick<ComputePool, 'run'>,
    private readonly scratch: { path: string; remove(): Promise<void> },
    readonly signal: AbortSignal,
  ) {}

  get path(): string {
    return this.scratch.path;
  }

  get stitchBudget(): number {
    return this.cache.maxBytes / 2;
  }

  /** Whether reading the object takes no download. */
  has(key: string): boolean {
    return this.cache.has(key);
  }

  async fetch(keys: readonly string[]): Promise<string[]> {
    return this.pin(await this.cache.acquire(keys, this.signal));
  }

  async stitched(name: string, files: () => Promise<StitchedFile[]>): Promise<string> {
    return this.pin(
      await this.cache.acquireMade(name, async () => this.run('stitchFiles', await files())),
    )[0];
  }

  split(ranges: LocalRange[], where: Condition): Promise<LocalRange[]> {
    return this.run('splitRanges', { ranges, where });
  }

  /** Keeps a table's objects in the store, whatever is merged meanwhile. */
  hold(table: { ranges: Pick<StoredRange, 'files'>[] }): void {
    this.releases.push(this.files.hold(keysOf(filesOf(table))));
  }

  fetchTable(stored: StoredTable, need: TableNeed = {}): Promise<LocalTable> {
    this.hold(stored);
    return fetchTable(this, stored, this.fetchesAllColumns ? { ...need, columns: undefined } : need);
  }

  /** Does the work again with every column, if it read one that it was not expected to. SQL can name them in many ways. */
  async withEnoughColumns<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (!isUnreadError(error)) throw error;
      this.fetchesAllColumns = true;
      return work();
    }
  }

  /** Whether it is worth a task to find out what will be read of the table. */
  gainsFromNeed(stored: StoredTable): boolean {
    const keys = keysOf(filesOf(stored));
    return isCostlyToJoin(stored.ranges) || (keys.length > 1 && !keys.every((key) => this.has(key)));
  }

  /** Uploads bypass the cache: they are read once, and would push out the files that are read often. */
  async fetchUpload({ parts }: UploadedFile): Promise<string> {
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

  private pin(pinned: CachedFiles): string[] {
    this.releases.push(() => pinned.release());
    return pinned.paths;
  }
}
