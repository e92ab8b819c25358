import { existsSync } from 'node:fs';
import { readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commandLines } from './process-list.js';

const PID_FILE = 'postmaster.pid';
const KILL_AFTER_MS = 3000;
const GIVE_UP_AFTER_MS = 15_000;

/** PostgreSQL shows this name in the command line of all its processes. A copy of the folder gets another. */
export async function clusterName(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  return `assay-${dev}-${ino}`;
}

export async function readPidFile(folder: string): Promise<{ pid: number; isReady: boolean }> {
  const lines = (await readFile(join(folder, PID_FILE), 'utf8').catch(() => '')).split('\n');
  return { pid: Number(lines[0]), isReady: lines[7]?.trim() === 'ready' };
}

/** The live processes that serve this folder, known by name because pids are reused. */
export async function serverProcesses(folder: string): Promise<number[]> {
  const name = await clusterName(folder);
  return [...(await commandLines())]
    .filter(
      ([, command]) =>
        command.startsWith(`postgres: ${name}: `) || command.includes(`/postgres --cluster_name=${name} `),
    )
    .map(([pid]) => pid);
}

/** Ends what is left of an earlier server on this folder. The caller holds the data folder's lock. */
export async function clearEarlierServer(folder: string): Promise<void> {
  if (!existsSync(join(folder, PID_FILE))) return;
  const start = performance.now();
  for (let pids = await serverProcesses(folder); pids.length > 0; pids = await serverProcesses(folder)) {
    const waited = performance.now() - start;
    if (waited > GIVE_UP_AFTER_MS) {
      throw new Error(`An earlier PostgreSQL (processes ${pids.join(', ')}) still uses ${folder}. Stop it.`);
    }
    for (const pid of pids) {
      try {
        process.kill(pid, waited < KILL_AFTER_MS ? 'SIGQUIT' : 'SIGKILL');
      } catch {
        // It has just ended, or it is another user's and is reported above.
      }
    }
    await sleep(20);
  }
  // PostgreSQL takes a zombie or a reused pid for a live server, so the file goes. But a server that
  // someone started by hand may really be using the folder: PostgreSQL is left to decide in that case.
  const command = (await commandLines()).get((await readPidFile(folder)).pid) ?? '';
  const isStartedByHand =
    /(^|\/)postgres( -|\s*$)/.test(command) && !command.includes('--cluster_name=assay-');
  if (!isStartedByHand) await rm(join(folder, PID_FILE), { force: true });
}
