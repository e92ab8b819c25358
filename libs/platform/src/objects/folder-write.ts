import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { withinTime } from './failures.js';
import { DISK_TIMEOUT_MS, FLUSH_TIMEOUT_MS, moveIntoPlace, pruneAbove } from './folder-files.js';
import { INCOMING } from './keys.js';
import type { ObjectWrite } from './object-write.js';

// A socket gives 64 KB at a time, and a write for each would cost more than the bytes do.
const BUFFER_BYTES = 2 ** 20;

/** Writes to a temporary file, which takes the object's name once it is whole and on disk. */
export class FolderWrite implements ObjectWrite {
  private readonly temporary: string;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private buffered = 0;
  private file?: Promise<FileHandle>;

  constructor(
    private readonly root: string,
    private readonly target: string,
  ) {
    this.temporary = join(root, INCOMING, randomUUID());
  }

  async append(chunk: Uint8Array): Promise<void> {
    if (!this.file) await withinTime(DISK_TIMEOUT_MS, this.open());
    for (let copied = 0; copied < chunk.length;) {
      const length = Math.min(chunk.length - copied, BUFFER_BYTES - this.buffered);
      this.buffer.set(chunk.subarray(copied, copied + length), this.buffered);
      copied += length;
      this.buffered += length;
      if (this.buffered === BUFFER_BYTES) await this.drain();
    }
  }

  async commit(): Promise<void> {
    await this.drain();
    await withinTime(FLUSH_TIMEOUT_MS, this.publish());
  }

  async discard(): Promise<void> {
    await this.file?.then((file) => file.close()).catch(() => {});
    await rm(this.temporary, { force: true });
    await pruneAbove(this.target, this.root);
  }

  private open(): Promise<FileHandle> {
    return (this.file ??= open(this.temporary, 'ax'));
  }

  private async drain(): Promise<void> {
    const bytes = this.buffer.subarray(0, this.buffered);
    this.buffered = 0;
    await withinTime(
      DISK_TIMEOUT_MS,
      this.open().then((file) => file.appendFile(bytes)),
    );
  }

  private async publish(): Promise<void> {
    const file = await this.open();
    await file.sync();
    await file.close();
    await moveIntoPlace(this.temporary, this.target, this.root);
  }
}
