// A Redis and a replicated PostgreSQL of the suite's own, which it may kill.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../libs/platform/src/embedded/index.js';
import { eventually } from '../support/client.js';
import { sql } from '../support/internals.js';
import { startRelay } from '../support/relay.js';
import { startRedis as startRedisServer } from '../support/servers.js';

export async function startRedis(folder) {
  let server = await startRedisServer(folder);
  const { port, url } = server;
  return {
    url,
    start: async () => void (server = await startRedisServer(folder, port)),
    kill: () => server.stop(),
    wipe: () => expect(String(execFileSync('redis-cli', ['-p', String(port), 'flushall']))).toBe('OK\n'),
  };
}

const query = (server, text) => sql({ env: { DATABASE_URL: server.url } }, text);
const start = (folder) => startEmbeddedPostgres(folder, () => undefined);

/** A primary with a synchronous streaming replica, behind one address. */
export async function startPostgres(folder) {
  const [primaryFolder, replicaFolder] = ['primary', 'replica'].map((name) => join(folder, name));
  const inCluster = (home, file) => join(home, 'postgres/cluster', file);
  mkdirSync(primaryFolder);
  const first = await start(primaryFolder);
  await first.stop();
  execFileSync('cp', ['-a', primaryFolder, replicaFolder]);
  writeFileSync(inCluster(replicaFolder, 'standby.signal'), '');
  appendFileSync(inCluster(replicaFolder, 'postgresql.conf'), `primary_conninfo = '${first.url}'\n`);
  appendFileSync(inCluster(primaryFolder, 'postgresql.conf'), "synchronous_standby_names = '*'\n");

  let primary = await start(primaryFolder);
  // It finds the copied port taken, and moves to another.
  const replica = await start(replicaFolder);
  const isStreaming = async () =>
    expect(await query(primary, 'SELECT sync_state FROM pg_stat_replication')).toEqual([
      { sync_state: 'sync' },
    ]);
  await eventually(isStreaming);
  const relay = await startRelay(primary.url);
  return {
    url: relay.url,
    async killPrimary() {
      process.kill(parseInt(readFileSync(inCluster(primaryFolder, 'postmaster.pid'), 'utf8')), 'SIGKILL');
      relay.cut();
      await primary.stop();
    },
    async restartPrimary() {
      primary = await start(primaryFolder);
      relay.restore(primary.url);
      await eventually(isStreaming);
    },
    async promoteReplica() {
      expect(await query(replica, 'SELECT pg_promote()')).toEqual([{ pg_promote: true }]);
      relay.restore(replica.url);
    },
    async stop() {
      relay.cut();
      await Promise.all([primary.stop(), replica.stop()]);
    },
  };
}
