import { randomUUID } from 'node:crypto';
import { constants, copyFile, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { type Attempt, attemptPrefix, type JobOutput, type Quotas, type WorkFolder } from '#catalog';
import { filesOf } from '#manifest';
import type { ObjectStore } from '#platform';

/** The objects under an attempt's prefix, which its child jobs write to as well. They count toward the project's quota. */
export class AttemptObjects {
  readonly prefix: string;
  private readonly storedKeys: string[] = [];
  private readonly keysOfCopies = new Map<string, string>();

  constructor(
    private readonly attempt: Attempt,
    private readonly objects: ObjectStore,
    private readonly quotas: Quotas,
  ) {
    this.prefix = attemptPrefix(attempt.projectId, attempt.jobId, attempt.number);
  }

  /** Moves a file to the object store, and returns its key. */
  async store(path: string, { signal }: WorkFolder): Promise<string> {
    const known = this.keysOfCopies.get(path);
    if (known) return known;
    const { projectId } = this.attempt;
    const { size } = await stat(path);
    await this.quotas.requireRoomForBytes(projectId, size);
    const key = `${this.prefix}${randomUUID()}${extname(path)}`;
    await this.objects.putFile(key, path, signal);
    this.storedKeys.push(key);
    await this.quotas.count(projectId, size);
    return key;
  }

  /** Whether it stored an object that the output does not name, such as a range that was then written again. */
  hasUnused({ dataset, model }: JobOutput): boolean {
    const files = filesOf({ ranges: [...(dataset?.ranges ?? []), ...(dataset?.read?.rejected ?? [])] });
    const used = new Set([...files, model].map((one) => one?.objectKey));
    return this.storedKeys.some((key) => !used.has(key));
  }

  /** Copies what a child job stored to where the task can read it. Storing such a copy again costs nothing. */
  async copyInto(folder: WorkFolder, objectKeys: readonly string[]): Promise<string[]> {
    const paths = [];
    for (const [index, source] of (await folder.fetch(objectKeys)).entries()) {
      const path = join(folder.path, `${randomUUID()}${extname(objectKeys[index])}`);
      await copyFile(source, path, constants.COPYFILE_FICLONE);
      this.keysOfCopies.set(path, objectKeys[index]);
      paths.push(path);
    }
    return paths;
  }

  /** Adds objects that another writer stored to the quota. False if the store lacks any of them. */
  async countExisting(objectKeys: readonly string[]): Promise<boolean> {
    const sizes = new Map<string, number>();
    for await (const { key, size } of this.objects.list(this.prefix)) sizes.set(key, size);
    if (!objectKeys.every((key) => sizes.has(key))) return false;
    const bytes = objectKeys.reduce((sum, key) => sum + (sizes.get(key) ?? 0), 0);
    await this.quotas.count(this.attempt.projectId, bytes);
    await this.quotas.requireRoomForBytes(this.attempt.projectId, 0);
    return true;
  }
}
