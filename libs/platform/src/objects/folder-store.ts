import { constants, type Stats } from 'node:fs';
import { access, mkdir, open, readdir, rm, stat, unlink, utimes } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { hasCode, READINESS_TIMEOUT_MS, withinTime } from './failures.js';
import { flush } from './flush.js';
import {
  DISK_TIMEOUT_MS,
  FLUSH_TIMEOUT_MS,
  moveIntoPlace,
  pruneAbove,
  unlessAbsent,
} from './folder-files.js';
import { FolderWrite } from './folder-write.js';
import { guardedDownload } from './guarded-download.js';
import { checkKey, checkPrefix, INCOMING } from './keys.js';
import { ObjectNotFoundError, type ObjectStore, type StoredObject } from './object-store.js';
import { writeFromFile, writeStream } from './object-write.js';
import { untilAborted } from './until-aborted.js';

/** Objects as files in a local folder, which several processes may share. */
export class FolderStore implements ObjectStore {
  private readonly root: string;
  private readonly incoming: string;

  constructor(root: string) {
    this.root = resolve(root);
    this.incoming = join(this.root, INCOMING);
  }

  async prepare(): Promise<void> {
    await withinTime(DISK_TIMEOUT_MS, mkdir(this.incoming, { recursive: true }));
  }

  async check(): Promise<void> {
    await withinTime(READINESS_TIMEOUT_MS, access(this.incoming, constants.W_OK));
  }

  async put(key: string, source: Readable): Promise<number> {
    return writeStream(new FolderWrite(this.root, this.localPath(key)), source);
  }

  async putFile(key: string, path: string, signal?: AbortSignal): Promise<number> {
    const target = this.localPath(key);
    signal?.throwIfAborted();
    const { size } = await stat(path);
    await this.check();
    await untilAborted(withinTime(FLUSH_TIMEOUT_MS, flush(path)), signal);
    const moved = await withinTime(FLUSH_TIMEOUT_MS, this.tryMove(path, target));
    return moved ? size : writeFromFile(new FolderWrite(this.root, target), path, signal);
  }

  async get(key: string): Promise<Readable> {
    const file = (await this.statFile(key)) && (await this.lookUp(open(this.localPath(key), 'r')));
    if (!file) throw new ObjectNotFoundError(key);
    return guardedDownload(file.createReadStream(), DISK_TIMEOUT_MS);
  }

  async size(key: string): Promise<number | undefined> {
    return (await this.statFile(key))?.size;
  }

  async *list(prefix: string): AsyncIterable<StoredObject> {
    checkPrefix(prefix);
    yield* this.walk(prefix);
  }

  async delete(keys: readonly string[]): Promise<void> {
    keys.forEach(checkKey);
    for (const key of keys) {
      if (await this.statFile(key)) await this.remove(key);
    }
  }

  async deletePrefix(prefix: string): Promise<void> {
    for await (const { key } of this.list(prefix)) await this.remove(key);
  }

  async discardAbandonedWrites(before: Date): Promise<void> {
    for await (const { key, modifiedAt } of this.walk(`${INCOMING}/`)) {
      if (modifiedAt < before) await withinTime(DISK_TIMEOUT_MS, rm(join(this.root, key), { force: true }));
    }
  }

  presignPut(_key: string, _expiresInSeconds: number): Promise<string | undefined> {
    return Promise.resolve(undefined);
  }

  localPath(key: string): string {
    checkKey(key);
    return join(this.root, key);
  }

  /** False if the file is on another device, or is not ours to move. */
  private async tryMove(path: string, target: string): Promise<boolean> {
    try {
      // An object's age counts from its arrival, or a sweep could take a new one for a leftover.
      const now = new Date();
      await utimes(path, now, now);
      await moveIntoPlace(path, target, this.root);
      return true;
    } catch (error) {
      if (hasCode(error, 'EXDEV', 'EACCES', 'EPERM', 'EROFS')) return false;
      throw error;
    }
  }

  private async *walk(prefix: string): AsyncIterable<StoredObject> {
    const entries = await this.lookUp(readdir(join(this.root, prefix), { withFileTypes: true }));
    for (const entry of entries ?? []) {
      const key = prefix + entry.name;
      if (entry.isDirectory()) {
        yield* this.walk(`${key}/`);
      } else {
        const stats = await this.lookUp(stat(join(this.root, key)));
        if (stats?.isFile()) yield { key, size: stats.size, modifiedAt: new Date(stats.mtimeMs) };
      }
    }
  }

  private async remove(key: string): Promise<void> {
    const path = join(this.root, key);
    await withinTime(DISK_TIMEOUT_MS, unlessAbsent(unlink(path)));
    await withinTime(DISK_TIMEOUT_MS, pruneAbove(path, this.root));
  }

  private async statFile(key: string): Promise<Stats | undefined> {
    const stats = await this.lookUp(stat(this.localPath(key)));
    return stats?.isFile() ? stats : undefined;
  }

  /** A missing file means "absent" only while the store itself is there: its volume may be unmounted. */
  private async lookUp<T>(operation: Promise<T>): Promise<T | undefined> {
    const found = await withinTime(DISK_TIMEOUT_MS, unlessAbsent(operation));
    if (found === undefined) await withinTime(DISK_TIMEOUT_MS, access(this.incoming));
    return found;
  }
}
