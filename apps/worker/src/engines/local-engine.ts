import { stat } from 'node:fs/promises';
import type { WorkFolder } from '#catalog';
import type { AttemptObjects } from '../attempt-objects.js';
import type { JobEngine } from './job-engine.js';

/** DuckDB in a compute process, on local copies of the tables. */
export const localEngine = (folder: WorkFolder, objects: AttemptObjects): JobEngine => ({
  folder,
  leavesObjects: false,
  fetchTable: (stored, need) => folder.fetchTable(stored, need),
  gainsFromNeed: (stored) => folder.gainsFromNeed(stored),
  run: (task, input, controls) => folder.run(task, input, controls),
  async storeFiles(paths) {
    const stored = [];
    for (const [at, stats] of (await folder.run('describeFiles', paths)).entries()) {
      const { size } = await stat(paths[at]);
      stored.push({ objectKey: await objects.store(paths[at], folder), bytes: size, stats });
    }
    return stored;
  },
  close: () => folder.close(),
});
