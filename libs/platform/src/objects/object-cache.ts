import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { storeFailure } from './failures.js';
import { ObjectNotFoundError, type ObjectStore } from './object-store.js';
import { untilAborted } from './until-aborted.js';

export interface CachedFiles {
  /** In the order of the keys. */
  paths: string[];
  release(): void;
}

interface Entry {
  readonly key: string;
  readonly path: string;
  readonly cancel: AbortController;
  bytes: number;
  pins: number;
  isComplete: boolean;
  download?: Promise<void>;
  expiry?: NodeJS.Timeout;
}

const FILE_PREFIX = 'cached-';
const PARALLEL_DOWNLOADS = 4;
// A file that was made here is cheap to make again, and would double what a local store takes.
const MADE_FILE_IDLE_MS = 120_000;

/**
 * Local copies of immutable objects, the least recently used evicted first. Files in use are never evicted,
 * so they alone can take the cache over its limit. The folder belongs to one process.
 */
export class ObjectCache {
  /** Least recently used first. */
  private readonly entries = new Map<string, Entry>();
  private readonly folder: string;
  private bytes = 0;
  private leftoversRemoved?: Promise<unknown>;

  constructor(
    private readonly store: ObjectStore,
    folder: string,
    readonly maxBytes: number,
  ) {
    this.folder = resolve(folder);
  }

  /** Whether acquiring the object would take no download. */
  has(key: string): boolean {
    return this.store.localPath(key) !== undefined || this.entries.get(key)?.isComplete === true;
  }

  /** A file that is made on this machine, and moved here. The same name must always mean the same content. */
  async acquireMade(name: string, make: () => Promise<string>): Promise<CachedFiles> {
    // No object's key starts so.
    const entry = this.pin(`/${name}`);
    const release = (): void => {
      this.unpin(entry);
      clearTimeout(entry.expiry);
      entry.expiry = setTimeout(() => this.expire(entry), MADE_FILE_IDLE_MS).unref();
      this.evict();
    };
    try {
      // Each caller that finds none makes its own, so that one's cancel cannot fail another.
      if (!entry.isComplete) await this.adopt(entry, await make());
      return { paths: [entry.path], release };
    } catch (error) {
      release();
      throw error;
    }
  }

  async acquire(keys: readonly string[], signal?: AbortSignal): Promise<CachedFiles> {
    signal?.throwIfAborted();
    const inPlace = keys.map((key) => this.store.localPath(key));
    if (inPlace.every((path) => path !== undefined)) {
      for (const key of keys) {
        if ((await this.store.size(key)) === undefined) throw new ObjectNotFoundError(key);
      }
      return { paths: inPlace, release: () => {} };
    }

    // Pinning all first keeps one key's download from evicting the next key.
    const pinned = keys.map((key) => this.pin(key));
    const paths = pinned.map((entry) => entry.path);
    const waiting = [...pinned];
    const release = (): void => {
      waiting.length = 0;
      for (const entry of pinned.splice(0)) this.unpin(entry);
      this.evict();
    };
    const fetchNext = async (): Promise<void> => {
      for (let entry = waiting.shift(); entry; entry = waiting.shift()) {
        await (entry.download ??= this.download(entry));
      }
    };
    try {
      await untilAborted(Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, fetchNext)), signal);
      return { paths, release };
    } catch (error) {
      release();
      throw error;
    }
  }

  private pin(key: string): Entry {
    const known = this.entries.get(key);
    // Cleaners of temporary folders delete files behind our back.
    if (known?.isComplete && !existsSync(known.path)) this.forget(known);
    const entry = this.entries.get(key) ?? this.newEntry(key);
    this.entries.set(key, entry);
    entry.pins++;
    return entry;
  }

  private newEntry(key: string): Entry {
    // A fresh name, so that the removal of an evicted copy cannot hit its successor.
    const name = FILE_PREFIX + randomUUID() + (/\.\w{1,16}$/.exec(key)?.[0] ?? '');
    return {
      key,
      path: join(this.folder, name),
      cancel: new AbortController(),
      bytes: 0,
      pins: 0,
      isComplete: false,
    };
  }

  private unpin(entry: Entry): void {
    if (--entry.pins > 0 || !this.holds(entry)) return;
    if (entry.isComplete) {
      this.entries.delete(entry.key);
      this.entries.set(entry.key, entry);
    } else {
      this.forget(entry);
      entry.cancel.abort();
    }
  }

  private async prepareFolder(): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await (this.leftoversRemoved ??= Promise.allSettled([this.removeLeftovers()]));
  }

  private async adopt(entry: Entry, path: string): Promise<void> {
    await this.prepareFolder();
    const { size } = await stat(path);
    await rename(path, entry.path);
    if (!entry.isComplete) this.grow(entry, size);
    entry.isComplete = true;
  }

  private expire(entry: Entry): void {
    if (entry.pins > 0) return;
    this.forget(entry);
    void this.removeFile(entry);
  }

  private async download(entry: Entry): Promise<void> {
    try {
      await this.prepareFolder();
      const body = await this.store.get(entry.key);
      const file = createWriteStream(entry.path);
      const closed = new Promise<void>((done) => file.once('close', done));
      const copied = pipeline(body, file, { signal: entry.cancel.signal });
      body.on('data', (chunk: Buffer) => this.grow(entry, chunk.length));
      // A failed pipeline can settle before the file is even opened.
      await copied.finally(() => closed);
      entry.cancel.signal.throwIfAborted();
      entry.isComplete = true;
    } catch (error) {
      this.forget(entry);
      await this.removeFile(entry);
      throw storeFailure(error, 'The local disk cache');
    }
  }

  private grow(entry: Entry, bytes: number): void {
    if (!this.holds(entry)) return;
    entry.bytes += bytes;
    this.bytes += bytes;
    this.evict();
  }

  private evict(): void {
    for (const entry of this.entries.values()) {
      if (this.bytes <= this.maxBytes) return;
      if (entry.pins > 0) continue;
      this.forget(entry);
      void this.removeFile(entry);
    }
  }

  private holds(entry: Entry): boolean {
    return this.entries.get(entry.key) === entry;
  }

  private forget(entry: Entry): void {
    if (!this.holds(entry)) return;
    this.entries.delete(entry.key);
    this.bytes -= entry.bytes;
  }

  private async removeFile(entry: Entry): Promise<void> {
    await rm(entry.path, { force: true }).catch(() => {});
  }

  /** An earlier process's files may be cut off, and would not count towards the limit. */
  private async removeLeftovers(): Promise<void> {
    for (const name of await readdir(this.folder)) {
      if (name.startsWith(FILE_PREFIX)) await rm(join(this.folder, name), { force: true });
    }
  }
}
