import { randomBytes, randomInt } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { chooseAccount, chownTo, openPathThrough } from './account.js';
import { installedBinaries, runnableBinaries } from './binaries.js';
import { checkVersion, type Cluster, createCluster, removeStagingFolders } from './cluster.js';
import { type ConnectionFile, connectionUrl, readConnection, writeConnection } from './connection-file.js';
import { readPidFile, serverProcesses } from './server-processes.js';
import { type Log, PortTakenError, startServer } from './server.js';
import { Supervisor } from './supervisor.js';
import type { GuardedProcess } from './guarded-process.js';

export interface EmbeddedPostgres {
  url: string;
  stop(): Promise<void>;
}

const PORT_ATTEMPTS = 20;

/** Below the ranges that systems hand to outgoing connections, so that it stays free across restarts. */
const randomPort = (): number => randomInt(20_000, 32_000);

function layout(dataDir: string): { home: string; folder: string; connectionFile: string } {
  const home = resolve(dataDir, 'postgres');
  return { home, folder: join(home, 'cluster'), connectionFile: join(home, 'connection.json') };
}

/** Starts PostgreSQL on the data folder, and keeps it running. The caller holds the folder's lock. */
export async function startEmbeddedPostgres(
  dataDir: string,
  log: Log,
  onLaunch?: () => void,
): Promise<EmbeddedPostgres> {
  const { home, folder, connectionFile } = layout(dataDir);
  await mkdir(home, { recursive: true, mode: 0o700 });
  await removeStagingFolders(home);
  const account = await chooseAccount(folder);
  await openPathThrough(home, account);
  const binaries = await runnableBinaries(installedBinaries(), account, home);
  const cluster = { folder, account, binaries, onLaunch };
  try {
    if (!existsSync(folder)) {
      log(`Creating the embedded PostgreSQL database in ${home}.`);
      const password = randomBytes(24).toString('hex');
      await writeConnection(connectionFile, { password, port: randomPort() });
      await createCluster(cluster, password);
    }
    await checkVersion(cluster);
    await chownTo(folder, account);
    const { server, connection } = await startOnFreePort(cluster, connectionFile, log);
    const supervisor = new Supervisor(server, cluster, connection.port, log);
    let stopped: Promise<void> | undefined;
    return {
      url: connectionUrl(connection),
      stop: () => (stopped ??= supervisor.stop().finally(() => binaries.dispose())),
    };
  } catch (error) {
    await binaries.dispose();
    throw error;
  }
}

async function startOnFreePort(
  cluster: Cluster,
  connectionFile: string,
  log: Log,
): Promise<{ server: GuardedProcess; connection: ConnectionFile }> {
  let connection = await readConnection(connectionFile);
  for (let attempt = 1; ; attempt++) {
    try {
      return { server: await startServer(cluster, connection.port, log), connection };
    } catch (error) {
      if (!(error instanceof PortTakenError) || attempt === PORT_ATTEMPTS) throw error;
      log(`${error.message} Trying another port.`);
      connection = { ...connection, port: randomPort() };
      await writeConnection(connectionFile, connection);
    }
  }
}

/** The URL of the server that another process runs on this data folder, if it is up. */
export async function embeddedPostgresUrl(dataDir: string): Promise<string | undefined> {
  const { folder, connectionFile } = layout(dataDir);
  const { pid, isReady } = await readPidFile(folder);
  if (!isReady || !(await serverProcesses(folder)).includes(pid)) return undefined;
  return connectionUrl(await readConnection(connectionFile));
}
