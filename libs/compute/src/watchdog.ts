// A thread of the compute process, so that it runs even while the main thread computes without pause.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

export interface WatchdogData {
  memoryBytes: number;
  parentPid: number;
  outOfMemoryMark: string;
}

const POLL_INTERVAL_MS = 100;
// DuckDB's allocator gives freed memory back only after a second, so a brief, small excess is tolerated.
const GRACE_POLLS = 20;
const MAX_EXCESS = 1.2;
const { memoryBytes, parentPid, outOfMemoryMark } = workerData as WatchdogData;
let pollsOverLimit = 0;

setInterval(() => {
  const isOrphan = process.ppid !== parentPid;
  const share = process.memoryUsage.rss() / memoryBytes;
  pollsOverLimit = share > 1 ? pollsOverLimit + 1 : 0;
  if (!isOrphan && share <= MAX_EXCESS && pollsOverLimit <= GRACE_POLLS) return;
  try {
    if (!isOrphan) writeSync(2, outOfMemoryMark);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}, POLL_INTERVAL_MS);
