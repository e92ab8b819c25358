// Cleans up at exit, so that an interrupted run leaves no processes or gigabytes of files behind.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folders = [];
const running = new Set();

export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

export function newFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'assay-bench-run-')));
  return folders.at(-1);
}

export function killOnExit(pid, exited) {
  running.add(pid);
  exited.then(() => running.delete(pid));
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
process.once('exit', () => {
  for (const pid of running) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has just ended.
    }
  }
  folders.forEach(removeFolder);
});
