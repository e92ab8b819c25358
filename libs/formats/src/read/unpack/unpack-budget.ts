import { open } from 'node:fs/promises';
import { AssayError } from '#contract';
import type { Session } from '#tables';
import type { NamedPath } from '../common/archive-errors.js';
import { theFile, unpackedTooLargeError } from '../common/errors.js';
import type { ArchiveEntry } from '../common/format.js';
import type { ReadLimits } from '../common/source.js';

const MAX_ENTRIES = 1000;

/** Writes unpacked files, within the limits that all the files of one ingest share. */
export class UnpackBudget {
  private bytes = 0;
  private entries = 0;

  constructor(
    private readonly session: Session,
    private readonly limits: ReadLimits,
  ) {}

  countBytes(archive: NamedPath, bytes: number): void {
    this.bytes += bytes;
    if (this.bytes > this.limits.unpackedBytes) throw unpackedTooLargeError(archive, this.limits);
  }

  countEntries(archive: NamedPath, count: number): void {
    this.entries += count;
    if (this.entries <= MAX_ENTRIES) return;
    throw new AssayError(
      'TOO_LARGE',
      `${theFile(archive)} brings the files in archives to ${this.entries}, and ${MAX_ENTRIES} are allowed. Join some, or send fewer at a time.`,
    );
  }

  /** `countedBytes` of it have been counted already. */
  extract(archive: NamedPath, entry: ArchiveEntry, countedBytes: number = 0): Promise<string> {
    this.bytes -= countedBytes;
    if (this.bytes + entry.size > this.limits.unpackedBytes)
      throw unpackedTooLargeError(archive, this.limits);
    return this.write(archive, entry.bytes());
  }

  async write(archive: NamedPath, chunks: AsyncIterable<Uint8Array>): Promise<string> {
    const path = this.session.newPath('unpacked');
    const handle = await open(path, 'wx');
    try {
      for await (const chunk of chunks) {
        this.countBytes(archive, chunk.length);
        await handle.appendFile(chunk);
      }
    } finally {
      await handle.close();
    }
    return path;
  }
}
