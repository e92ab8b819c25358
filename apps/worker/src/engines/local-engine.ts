import type { WorkFolder } from '#catalog';
import type { AttemptObjects } from '../attempt-objects.js';
import type { JobEngine } from './job-engine.js';

/** DuckDB in a compute process, on local copies of the tables. */
export const localEngine = (folder: WorkFolder, objects: AttemptObjects): JobEngine => ({
  folder,
  leavesObjects: false,
  fetchTable: (stored) => folder.fetchTable(stored),
  run: (task, input, controls) => folder.run(task, input, controls),
  async storeParts(parts) {
    const stored = [];
    for (const { path, rowCount } of parts)
      stored.push({ objectKey: await objects.store(path, folder), rowCount });
    return stored;
  },
  close: () => folder.close(),
});
