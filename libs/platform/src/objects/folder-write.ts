import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { withinTime } from './failures.js';
import { DISK_TIMEOUT_MS, FLUSH_TIMEOUT_MS, moveIntoPlace, pruneAbove } from './folder-files.js';
import { INCOMING } from './keys.js';
import type { ObjectWrite } from './object-write.js';

/** Writes to a temporary file, which takes the object's name once it is whole and on disk. */
export class FolderWrite implements ObjectWrite {
  private readonly temporary: string;
  private file?: Promise<FileHandle>;

  constructor(
    private readonly root: string,
    private readonly target: string,
  ) {
    this.temporary = join(root, INCOMING, randomUUID());
  }

  async append(chunk: Uint8Array): Promise<void> {
    const appended = this.open().then((file) => file.appendFile(chunk));
    await withinTime(DISK_TIMEOUT_MS, appended);
  }

  async commit(): Promise<void> {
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

  private async publish(): Promise<void> {
    const file = await this.open();
    await file.sync();
    await file.close();
    await moveIntoPlace(this.temporary, this.target, this.root);
  }
}
