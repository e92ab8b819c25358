import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withShortPath } from './short-path.js';

export interface DataFolderLock {
  release(): Promise<void>;
}

const ATTEMPTS = 8;
const CLAIM = '.claim';

/**
 * Each process listens on its own Unix socket in the folder, then looks for another socket that accepts a connection.
 * The kernel closes a dead process's socket, so no pid is trusted, and it works across containers.
 */
export async function lockDataFolder(dataDir: string): Promise<DataFolderLock> {
  const folder = resolve(dataDir, 'lock');
  const outcome = await tryToLock(folder).catch((cause: Error) => {
    throw new Error(
      `Cannot lock the data folder ${dataDir} (${cause.message}). Set ASSAY_DATA_DIR to a folder on a local disk that this user can write to.`,
      { cause },
    );
  });
  if (typeof outcome !== 'string') return outcome;
  throw new Error(
    `Another Assay instance (process ${parseInt(outcome)}) is using the data folder ${dataDir}. Stop it, or set ASSAY_DATA_DIR to another folder.`,
  );
}

/** Returns the lock, or the name of the other holder's socket. */
async function tryToLock(folder: string): Promise<DataFolderLock | string> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  return withShortPath(folder, async (shortFolder) => {
    for (let attempt = 1; ; attempt++) {
      const name = `${process.pid}-${randomBytes(6).toString('hex')}`;
      const lock = await claim(folder, shortFolder, name);
      const other = await findOtherHolder(shortFolder, name + CLAIM).catch(async (error: unknown) => {
        await lock.release();
        throw error;
      });
      if (other === undefined) return lock;
      await lock.release();
      if (attempt === ATTEMPTS) return other;
      // Processes that start together see each other and all back off; a random delay then picks one.
      await sleep(randomInt(10, 100));
    }
  });
}

async function claim(folder: string, shortFolder: string, name: string): Promise<DataFolderLock> {
  const server = createServer((socket) => socket.destroy()).unref();
  // The folder is private; its owner must be able to test a claim that root left there.
  await once(server.listen({ path: join(shortFolder, name), writableAll: true }), 'listening');
  // Named a claim only once it listens, or another process could remove it as dead.
  const path = join(folder, name + CLAIM);
  await rename(join(folder, name), path);
  return {
    async release(): Promise<void> {
      server.close();
      await rm(path, { force: true });
    },
  };
}

async function findOtherHolder(folder: string, ownClaim: string): Promise<string | undefined> {
  for (const name of await readdir(folder)) {
    if (name === ownClaim || !name.endsWith(CLAIM)) continue;
    if (await isAlive(join(folder, name))) return name;
    await rm(join(folder, name), { force: true });
  }
  return undefined;
}

async function isAlive(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    // Anything else, such as the full backlog of a frozen holder, is no proof of death.
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    socket.destroy();
  }
}
