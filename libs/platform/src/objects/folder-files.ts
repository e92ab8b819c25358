import { mkdir, rename, rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { hasCode } from './failures.js';
import { flush } from './flush.js';

/** A local disk responds at once; the limits are for network mounts that hang. */
export const DISK_TIMEOUT_MS = 30_000;
export const FLUSH_TIMEOUT_MS = 600_000;

const MAX_MOVE_ATTEMPTS = 100;

export async function unlessAbsent<T>(operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}

/** The folders between a path and the root, innermost first. */
function foldersAbove(path: string, root: string): string[] {
  const parent = dirname(path);
  return parent.length > root.length ? [parent, ...foldersAbove(parent, root)] : [];
}

/** Gives a flushed file its final name, atomically and durably. */
export async function moveIntoPlace(file: string, target: string, root: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await mkdir(dirname(target), { recursive: true });
      await rename(file, target);
      break;
    } catch (error) {
      // A delete, maybe in another process, can prune the new folder while it is still empty.
      // Node's recursive mkdir reports that as any of these.
      if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'EEXIST') || attempt === MAX_MOVE_ATTEMPTS) throw error;
    }
  }
  await Promise.all([...foldersAbove(target, root), root].map((folder) => unlessAbsent(flush(folder))));
}

/** `rmdir` takes only empty folders, so an object that has just arrived is safe. */
export async function pruneAbove(path: string, root: string): Promise<void> {
  for (const folder of foldersAbove(path, root)) {
    try {
      await rmdir(folder);
    } catch (error) {
      if (!hasCode(error, 'ENOENT')) return;
    }
  }
}
