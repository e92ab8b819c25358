// The servers of the production shape, each on a free loopback port with its data in a given folder.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from './free-port.js';
import { condaPrefix, findProgram } from './programs.js';

const START_TIMEOUT_MS = 60_000;

const HOW_TO_GET = {
  minio: `Put one on the PATH, or install conda-forge's:
  micromamba create -y -p ${condaPrefix('minio')} -c conda-forge minio-server
To use an S3 server that is already running, set S3_ENDPOINT, S3_ACCESS_KEY and S3_SECRET_KEY.`,
  'redis-server': 'Put one on the PATH. On Debian: apt-get install redis-server',
};

/** Starts a server and waits until `isReady(output)`. Returns the function that kills it. */
async function startServer(program, args, options, isReady) {
  const path = findProgram(program);
  if (!path)
    throw new Error(`These tests need the program ${program}, which was not found. ${HOW_TO_GET[program]}`);
  const child = spawn(path, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  async function stop() {
    child.kill('SIGKILL');
    await closed;
  }
  for (const deadline = Date.now() + START_TIMEOUT_MS; !(await isReady(output)); await sleep(50)) {
    if (child.exitCode === null && child.signalCode === null && Date.now() < deadline) continue;
    await stop();
    throw new Error(`${program} did not start:\n${output}`);
  }
  return stop;
}

/** `env` has the settings with which Assay reaches the server. */
export async function startMinio(folder) {
  const address = `127.0.0.1:${await freePort()}`;
  const env = { S3_ENDPOINT: `http://${address}`, S3_ACCESS_KEY: 'assay-test', S3_SECRET_KEY: randomUUID() };
  const home = join(folder, 'minio');
  mkdirSync(join(home, 'data'), { recursive: true });
  const serverEnv = {
    HOME: home,
    MINIO_ROOT_USER: env.S3_ACCESS_KEY,
    MINIO_ROOT_PASSWORD: env.S3_SECRET_KEY,
    MINIO_BROWSER: 'off',
    MINIO_UPDATE: 'off',
    // Smaller buffer pools.
    MINIO_CI_CD: 'on',
  };
  // Unlike /ready, this path fails until the server accepts writes.
  const isReady = () =>
    fetch(`${env.S3_ENDPOINT}/minio/health/cluster`, { method: 'HEAD' }).then(
      (response) => response.ok,
      () => false,
    );
  const args = ['server', '--quiet', '--address', address, join(home, 'data')];
  return { env, stop: await startServer('minio', args, { env: serverEnv }, isReady) };
}

/** Started again with the same folder and port, it has the same data. */
export async function startRedis(folder, port = undefined) {
  port ??= await freePort();
  const args = `--bind 127.0.0.1 --port ${port} --databases 1000 --appendonly yes --maxmemory-policy noeviction`;
  const isReady = (output) => output.includes('Ready to accept connections');
  const stop = await startServer('redis-server', args.split(' '), { cwd: folder }, isReady);
  return { port, url: `redis://127.0.0.1:${port}`, stop };
}
