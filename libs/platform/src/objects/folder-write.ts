import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { withinTime } from './failures.js';
import { DISK_TIMEOUT_MS, FLUSH_TIMEOUT_MS, moveIntoPlace, pruneAbove } from './folder-files.js';
import { INCOMING } from './keys.js';
import type { ObjectWrite } from './object-write.js';

// A socket gives 64 KB at a time, and a write for each would cost more than the bytes do.
const BUFFER_BYTES = 2 ** 20;
// The disk catches up while more bytes arrive, so that the last flush is short.
const BUFFERS_PER_FLUSH = 64;

/** Writes to a temporary file, which takes the object's name once it is complete and on disk. */
export class FolderWrite implements ObjectWrite {
  private readonly temporary: string;
  private buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  /** The one that is being written while the other fills. */
  private other?: Buffer<ArrayBuffer>;
  private buffered = 0;
  private drainCount = 0;
  private writing?: Promise<void>;
  private flushing?: Promise<void>;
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
    await this.writing;
    await this.flushing;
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
    await this.writing;
    const file = await withinTime(DISK_TIMEOUT_MS, this.open());
    if (++this.drainCount % BUFFERS_PER_FLUSH === 0) {
      await this.flushing;
      this.flushing = awaitedLater(withinTime(FLUSH_TIMEOUT_MS, file.datasync()));
    }
    const full = this.buffer;
    this.writing = awaitedLater(
      withinTime(DISK_TIMEOUT_MS, file.appendFile(full.subarray(0, this.buffered))),
    );
    [this.buffer, this.other, this.buffered] = [this.other ?? Buffer.allocUnsafe(BUFFER_BYTES), full, 0];
  }

  private async publish(): Promise<void> {
    const file = await this.open();
    await file.sync();
    await file.close();
    await moveIntoPlace(this.temporary, this.target, this.root);
  }
}

/** Its failure is thrown where it is awaited, and does not end the process before that. */
function awaitedLater(work: Promise<void>): Promise<void> {
  work.catch(() => undefined);
  return work;
}
