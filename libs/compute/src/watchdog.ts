// A thread of the compute child, so that it runs even while the main thread computes without pause.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

export interface WatchdogData {
  memoryBytes: number;
  parentPid: number;
  outOfMemoryMark: string;
}

const LOOK_EVERY_MS = 100;
const { memoryBytes, parentPid, outOfMemoryMark } = workerData as WatchdogData;

setInterval(() => {
  const isOrphan = process.ppid !== parentPid;
  if (!isOrphan && process.memoryUsage.rss() <= memoryBytes) return;
  try {
    if (!isOrphan) writeSync(2, outOfMemoryMark);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}, LOOK_EVERY_MS);
