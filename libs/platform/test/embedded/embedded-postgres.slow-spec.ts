import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { cp, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { embeddedPostgresUrl, startEmbeddedPostgres } from '../../src/embedded/index.js';
import {
  allEnded,
  childrenOf,
  launch,
  makeCheckout,
  query,
  scratchFolder,
  serverPid,
  until,
} from './support.js';

const scratch = scratchFolder();
const checkout = join(scratch, 'checkout');
const dataDir = join(scratch, 'data');

async function start(folder = dataDir) {
  const instance = launch(checkout, folder);
  const { url, error } = await instance.started();
  expect(error).toBeUndefined();
  const server = serverPid(folder);
  return { ...instance, url, server, pids: [server, ...childrenOf(server).map(({ pid }) => pid)] };
}

const notes = async (url) => (await query(url, 'select note from notes')).map(({ note }) => note);
const watcherOf = (server) => childrenOf(server).find(({ command }) => command.startsWith('/bin/sh')).pid;

beforeAll(async () => {
  await makeCheckout(checkout);
  const postgres = await startEmbeddedPostgres(dataDir, () => {});
  await query(postgres.url, "create table notes as select 'é漢' as note");
  await Promise.all([postgres.stop(), postgres.stop()]);
});

describe('the embedded PostgreSQL', () => {
  it('listens on loopback only, behind a private password', async () => {
    const { url } = await start();
    const settings = await query(url, 'select name, setting from pg_settings');
    expect(Object.fromEntries(settings.map(({ name, setting }) => [name, setting]))).toMatchObject({
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
      max_connections: '100',
      server_encoding: 'UTF8',
      fsync: 'on',
    });
    await expect(query(url.replace(new URL(url).password, 'wrong'), 'select 1')).rejects.toThrow(
      'authentication failed',
    );
    expect((await stat(join(dataDir, 'postgres/connection.json'))).mode & 0o777).toBe(0o600);
  });

  it('keeps its data and URL across restarts, and gives the URL only while it runs', async () => {
    const first = await start();
    expect(await embeddedPostgresUrl(dataDir)).toBe(first.url);
    expect(await first.stop()).toEqual([0, null]);
    await allEnded(first.pids);
    expect(await embeddedPostgresUrl(dataDir)).toBeUndefined();
    expect(await embeddedPostgresUrl(join(scratch, 'none'))).toBeUndefined();
    expect((await start()).url).toBe(first.url);
    expect(await notes(first.url)).toEqual(['é漢']);
  });

  it('moves to another port when its own is taken', async () => {
    const { port } = JSON.parse(await readFile(join(dataDir, 'postgres/connection.json'), 'utf8'));
    const otherServer = createServer().listen(port, '127.0.0.1').unref();
    await once(otherServer, 'listening');
    const { url } = await start().finally(() => otherServer.close());
    expect(Number(new URL(url).port)).not.toBe(port);
    expect(await embeddedPostgresUrl(dataDir)).toBe(url);
    expect(await notes(url)).toEqual(['é漢']);
  });

  it('is not reached by Ctrl-C', async () => {
    const { pid, url, messages, server } = await start();
    process.kill(-pid, 'SIGINT');
    await until(() => messages.some(({ interrupted }) => interrupted));
    expect(await notes(url)).toEqual(['é漢']);
    expect(serverPid(dataDir)).toBe(server);
  });

  it('shuts down cleanly when its parent is killed', async () => {
    const { kill, pids } = await start();
    await kill();
    await allEnded(pids);
    expect(existsSync(join(dataDir, 'postgres/cluster/postmaster.pid'))).toBe(false);
  });

  it.each([
    ['it', (server) => server],
    ['its watcher', watcherOf],
  ])('comes back on the same port when %s is killed', async (_name, victim) => {
    const { url, server, messages, pids } = await start();
    process.kill(victim(server), 'SIGKILL');
    await until(() => messages.some(({ log }) => log?.includes('running again')));
    await allEnded(pids);
    expect(await notes(url)).toEqual(['é漢']);
  });

  it('stops in the middle of a restart', async () => {
    const { server, messages, stop, pids } = await start();
    process.kill(server, 'SIGKILL');
    await until(() => messages.some(({ log }) => log?.includes('starting it again')));
    expect(await stop()).toEqual([0, null]);
    await allEnded(pids);
    expect(await embeddedPostgresUrl(dataDir)).toBeUndefined();
  });

  it('starts after everything was killed, though the pid is in use again', async () => {
    const { pid, server, kill, url } = await start();
    await query(url, 'create table committed as select 7 as value');
    process.kill(pid, 'SIGSTOP');
    process.kill(-server, 'SIGKILL');
    await kill();
    const pidFile = join(dataDir, 'postgres/cluster/postmaster.pid');
    await writeFile(pidFile, (await readFile(pidFile, 'utf8')).replace(/^\d+/, process.pid));
    expect(await embeddedPostgresUrl(dataDir)).toBeUndefined();
    expect(await query((await start()).url, 'select value from committed')).toEqual([{ value: 7 }]);
  });

  it('replaces a server that outlived its parent and its watcher', async () => {
    const { pid, server, kill, pids } = await start();
    process.kill(pid, 'SIGSTOP');
    process.kill(watcherOf(server), 'SIGKILL');
    await kill();
    const { url } = await start();
    await allEnded(pids);
    expect(await notes(url)).toEqual(['é漢']);
  });

  it('runs a copy of a live folder beside the original', async () => {
    const original = await start();
    await query(original.url, 'checkpoint');
    await cp(join(dataDir, 'postgres'), join(scratch, 'copy/postgres'), { recursive: true });
    expect(await notes((await start(join(scratch, 'copy'))).url)).toEqual(['é漢']);
    expect(serverPid(dataDir)).toBe(original.server);
    expect(await notes(original.url)).toEqual(['é漢']);
  });

  it('recovers from a first start that was killed halfway', async () => {
    const folder = join(scratch, 'halfway');
    const home = join(folder, 'postgres');
    const first = launch(checkout, folder);
    await until(
      () =>
        existsSync(home) &&
        readdirSync(home).some((name) => existsSync(join(home, name, 'data/global/pg_control'))),
    );
    const children = childrenOf(first.pid);
    process.kill(first.pid, 'SIGSTOP');
    process.kill(-children.find(({ command }) => command.includes('initdb')).pid, 'SIGKILL');
    await first.kill();
    expect(await query((await start(folder)).url, 'select 1 as one')).toEqual([{ one: 1 }]);
    expect((await readdir(home)).sort()).toEqual(['cluster', 'connection.json']);
  });

  it.each([
    ['cluster/PG_VERSION', '17\n', /made by PostgreSQL 17, but this release embeds PostgreSQL 18/],
    ['connection.json', '{"password":', /connection\.json.*damaged/],
    ['cluster/postgresql.conf', 'nonsense', /did not start.*postgresql\.conf/s],
  ])('says what is wrong with a changed %s', async (name, content, message) => {
    const path = join(dataDir, 'postgres', name);
    const original = await readFile(path);
    await writeFile(path, content);
    const { error } = await launch(checkout, dataDir).started();
    await writeFile(path, original);
    expect(error).toMatch(message);
  });
});
