import { existsSync } from 'node:fs';
import { mkdtemp, open, rm, symlink } from 'node:fs/promises';
import { join } from 'node:path';

export const HAS_PROC = existsSync('/proc/self/cwd');

/** Provides a short alias for a folder: the path of a Unix socket is cut off at about 100 bytes. */
export async function withShortPath<T>(folder: string, use: (alias: string) => Promise<T>): Promise<T> {
  if (HAS_PROC) {
    const handle = await open(folder, 'r');
    return use(`/proc/self/fd/${handle.fd}`).finally(() => handle.close());
  }
  const holder = await mkdtemp('/tmp/assay-');
  try {
    await symlink(folder, join(holder, 'link'));
    return await use(join(holder, 'link'));
  } finally {
    await rm(holder, { recursive: true, force: true });
  }
}
