import { execFile } from 'node:child_process';
import { chmod, lchown, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { HAS_PROC } from './short-path.js';

/** Who PostgreSQL runs as. Undefined stands for the current user. */
export type Account = { uid: number; gid: number } | undefined;

/** Nothing is inherited: PG* variables would steer the server, and it has no use for our secrets. */
export const ENVIRONMENT = { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' };

const MAX_SPAWN_ID = 2 ** 31 - 1;

async function lookUp(name: string): Promise<Account> {
  const id = async (flag: string): Promise<number> =>
    Number((await promisify(execFile)('id', [flag, name], { env: ENVIRONMENT })).stdout);
  const [uid, gid] = await Promise.all([id('-u'), id('-g')]).catch(() => [0, 0]);
  return uid > 0 && uid <= MAX_SPAWN_ID && gid <= MAX_SPAWN_ID ? { uid, gid } : undefined;
}

/** PostgreSQL refuses to run as root, so root borrows the cluster's owner or a stock account. */
export async function chooseAccount(cluster: string): Promise<Account> {
  const owner = await stat(cluster).catch(() => undefined);
  const self = process.geteuid?.();
  if (self !== 0) {
    if (!owner || owner.uid === self) return undefined;
    throw new Error(
      `The database in ${cluster} belongs to another user (uid ${owner.uid}). Start Assay as the user who made it, or take the data folder over with chown -R.`,
    );
  }
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  const account = (await lookUp('nobody')) ?? (await lookUp('daemon'));
  if (account) return account;
  throw new Error(
    'PostgreSQL cannot run as root, and this system has no "nobody" or "daemon" user. Start Assay as an ordinary user, or set DATABASE_URL.',
  );
}

/** Makes a folder private to the account, as PostgreSQL demands. A restored copy seldom is. */
export async function chownTo(folder: string, account: Account): Promise<void> {
  await chmod(folder, 0o700);
  if (!account || (await stat(folder)).uid === account.uid) return;
  const names = await readdir(folder, { recursive: true });
  await Promise.all(names.map((name) => lchown(join(folder, name), account.uid, account.gid)));
  // Last, so that an interrupted change of owner is done again.
  await lchown(folder, account.uid, account.gid);
}

/** Without /proc, as on macOS, the account needs a way through our own folder and all those above it. */
export async function openPathThrough(home: string, account: Account): Promise<void> {
  if (!account || HAS_PROC) return;
  await chmod(home, 0o711);
  await promisify(execFile)('/bin/sh', ['-c', 'test -x "$1"', 'sh', home], { ...account, cwd: '/' }).catch(
    () => {
      throw new Error(
        `PostgreSQL cannot run as root, and other users cannot reach ${home}. Start Assay as an ordinary user, or set ASSAY_DATA_DIR to a folder that they can enter.`,
      );
    },
  );
}
