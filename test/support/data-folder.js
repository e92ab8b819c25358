import { mkdtempSync, statfsSync } from 'node:fs';
import { freemem, tmpdir } from 'node:os';
import { join } from 'node:path';

const MEMORY_FOLDER = '/dev/shm';
// The suites that run side by side store about 3 GB at their peak.
const MIN_FREE_BYTES = 8 * 2 ** 30;

function hasRoomInMemory() {
  try {
    const { bavail, bsize } = statfsSync(MEMORY_FOLDER);
    return Math.min(bavail * bsize, freemem()) >= MIN_FREE_BYTES;
  } catch {
    return false;
  }
}

/**
 * A new folder for a server's data: in memory if there is room and TMPDIR is not set. Servers flush every
 * write, and on a busy disk that can make a suite ten times slower.
 */
export function makeDataFolder(prefix) {
  return mkdtempSync(join(!process.env.TMPDIR && hasRoomInMemory() ? MEMORY_FOLDER : tmpdir(), prefix));
}
