// A thread of the compute child, so that it runs even while the main thread computes without pause.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

export interface WatchdogData {
  memoryBytes: number;
  parentPid: number;
  outOfMemoryMark: string;
}

const LOOK_EVERY_MS = 100;
// DuckDB's allocator gives freed memory back only after a second, so a brief, small excess is not use.
const LOOKS_OF_GRACE = 20;
const MAX_EXCESS = 1.2;
const { memoryBytes, parentPid, outOfMemoryMark } = workerData as WatchdogData;
let looksOverLimit = 0;

setInterval(() => {
  const isOrphan = process.ppid !== parentPid;
  const share = process.memoryUsage.rss() / memoryBytes;
  looksOverLimit = share > 1 ? looksOverLimit + 1 : 0;
  if (!isOrphan && share <= MAX_EXCESS && looksOverLimit <= LOOKS_OF_GRACE) return;
  try {
    if (!isOrphan) writeSync(2, outOfMemoryMark);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}, LOOK_EVERY_MS);
