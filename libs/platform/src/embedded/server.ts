import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster.js';
import { clearEarlierServer, clusterName, readPidFile } from './server-processes.js';
import { GuardedProcess, workingFolderAlias } from './guarded-process.js';

export type Log = (message: string) => void;

export class PortTakenError extends Error {}

const SETTINGS = [
  '--listen_addresses=127.0.0.1',
  '--unix_socket_directories=',
  '--max_connections=100',
  // Lesser messages quote statements and users' values.
  '--log_min_messages=fatal',
  '--log_min_error_statement=panic',
];

/** Long enough to replay the write-ahead log after a crash. */
const START_TIMEOUT_MS = 300_000;
const QUIT_AFTER_MS = 10_000;
const KILL_AFTER_MS = 20_000;

/** Resolves once the server takes connections. */
export async function startServer(
  cluster: Cluster,
  port: number,
  log: Log,
  signal?: AbortSignal,
): Promise<GuardedProcess> {
  const { folder, account, binaries } = cluster;
  await clearEarlierServer(folder);
  const name = await clusterName(folder);
  const command = [
    binaries.postgres,
    `--cluster_name=${name}`,
    '-D',
    workingFolderAlias(folder),
    `--port=${port}`,
  ];
  const server = new GuardedProcess([...command, ...SETTINGS], folder, account, (text) => {
    for (const line of text.match(/PANIC: .*/g) ?? []) log(`The embedded PostgreSQL reported ${line}`);
  });
  cluster.onLaunch?.();
  const deadline = performance.now() + START_TIMEOUT_MS;
  while (!server.hasEnded && !signal?.aborted && performance.now() < deadline) {
    const { pid, isReady } = await readPidFile(folder);
    if (isReady && pid === server.pid) return server;
    await sleep(10);
  }
  await stopServer(server);
  if (server.output.includes('could not create any TCP/IP sockets')) {
    throw new PortTakenError(`The embedded PostgreSQL could not listen on 127.0.0.1:${port}.`);
  }
  throw new Error(
    `The embedded PostgreSQL in ${folder} did not start (${await server.ended}): ${server.output.trim()}`,
  );
}

/** A fast shutdown: it ends open sessions and writes a checkpoint. */
export async function stopServer(server: GuardedProcess): Promise<void> {
  server.signal('SIGINT');
  const quit = setTimeout(() => server.signal('SIGQUIT'), QUIT_AFTER_MS);
  const kill = setTimeout(() => server.signal('SIGKILL'), KILL_AFTER_MS);
  await server.ended;
  clearTimeout(quit);
  clearTimeout(kill);
}
