import { mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { flush } from '../objects/flush.js';
import { type Account, chownTo } from './account.js';
import type { Binaries } from './binaries.js';
import { USER } from './connection-file.js';
import { GuardedProcess, workingFolderAlias } from './guarded-process.js';

/** A PostgreSQL data folder, and what it is run with. */
export interface Cluster {
  folder: string;
  account: Account;
  binaries: Binaries;
  /** Called whenever one of PostgreSQL's programs has been launched. */
  onLaunch?: () => void;
}

const STAGING_PREFIX = 'draft-';

/** The cluster is built in a staging folder and renamed once it is on disk, so one that exists is complete. */
export async function createCluster(cluster: Cluster, password: string): Promise<void> {
  const { folder, account, binaries } = cluster;
  const staging = await mkdtemp(join(dirname(folder), STAGING_PREFIX));
  try {
    const data = join(staging, 'data');
    await mkdir(data, { mode: 0o700 });
    await writeFile(join(staging, 'password'), password, { mode: 0o600 });
    await chownTo(staging, account);
    const options = [
      `--pgdata=${workingFolderAlias(data)}`,
      `--username=${USER}`,
      '--pwfile=../password',
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      // initdb flushes its thousand files one by one; in parallel they share the journal's commits.
      '--no-sync',
    ];
    const initdb = new GuardedProcess([binaries.initdb, ...options], data, account);
    cluster.onLaunch?.();
    const outcome = await initdb.ended;
    if (outcome !== 0) {
      throw new Error(
        `Could not create the embedded database in ${folder} (${outcome}): ${initdb.output.trim()}`,
      );
    }
    await flushTree(data);
    await rename(data, folder);
    await flush(dirname(folder));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

async function flushTree(folder: string): Promise<void> {
  const names = ['.', ...(await readdir(folder, { recursive: true }))].values();
  const flushNext = async (): Promise<void> => {
    for (const name of names) await flush(join(folder, name));
  };
  await Promise.all(Array.from({ length: 16 }, flushNext));
}

/** Removes what a first start that was killed left behind. */
export async function removeStagingFolders(parent: string): Promise<void> {
  for (const name of await readdir(parent)) {
    if (!name.startsWith(STAGING_PREFIX)) continue;
    // Its initdb may still be writing; the next start then removes the rest.
    await rm(join(parent, name), { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}

export async function checkVersion({ folder, binaries }: Cluster): Promise<void> {
  const stored = await readFile(join(folder, 'PG_VERSION'), 'utf8').catch((cause: unknown) => {
    throw new Error(`${folder} is not a readable PostgreSQL cluster. Restore it from a backup.`, { cause });
  });
  if (stored.trim() === binaries.majorVersion) return;
  throw new Error(
    `The database in ${folder} was made by PostgreSQL ${stored.trim()}, but this release embeds PostgreSQL ${binaries.majorVersion}. Run the release that made it, or move the data over with pg_dump or pg_upgrade.`,
  );
}
