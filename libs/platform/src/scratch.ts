import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 3 });

/** This process's temporary files. What killed processes of this host left is removed at start. */
export class Scratch {
  private constructor(readonly folder: string) {}

  static async open(parent: string): Promise<Scratch> {
    await mkdir(parent, { recursive: true, mode: 0o700 });
    const prefix = `${hostname()}.`;
    for (const entry of await readdir(parent)) {
      const pid = entry.startsWith(prefix) ? Number(entry.slice(prefix.length)) : NaN;
      if (pid === process.pid || (pid > 0 && !isRunning(pid))) await remove(join(parent, entry));
    }
    const folder = join(parent, `${prefix}${process.pid}`);
    await mkdir(folder);
    return new Scratch(folder);
  }

  async makeFolder(): Promise<{ path: string; remove(): Promise<void> }> {
    const path = await mkdtemp(join(this.folder, 'work-'));
    return { path, remove: () => remove(path) };
  }

  close(): Promise<void> {
    return remove(this.folder);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
