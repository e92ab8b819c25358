// Runs the suites again on PostgreSQL, Redis and S3 servers, with the API and the worker apart.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { startEmbeddedPostgres } from '#platform/boot';
import { freePort } from '../test/support/free-port.js';

const S3_SERVER = process.env.ASSAY_TEST_S3_SERVER ?? '../shared/tools/s3-server';
// These test a client, the manual or the compute child, and would meet nothing new here.
const SAME_IN_BOTH_SHAPES = '/(cli|docs|threads|embedded-recovery)\\.e2e-spec';
const folder = mkdtempSync(join(tmpdir(), 'assay-production-'));
const stops = [() => rmSync(folder, { recursive: true, force: true })];

async function startPostgres() {
  const postgres = await startEmbeddedPostgres(folder, console.error);
  stops.unshift(() => postgres.stop());
  const client = new pg.Client(postgres.url);
  await client.connect();
  // Numbers each test installation's database, Redis database and bucket.
  await client.query('CREATE SEQUENCE installations');
  await client.end();
  return { ASSAY_TEST_DATABASE_URL: postgres.url };
}

async function startRedis() {
  const port = await freePort();
  const options = `--bind 127.0.0.1 --port ${port} --databases 1000 --appendonly yes --maxmemory-policy noeviction`;
  const redis = spawn('redis-server', options.split(' '), { cwd: folder, stdio: 'ignore' });
  await once(redis, 'spawn');
  stops.unshift(() => redis.kill() && once(redis, 'close'));
  return { ASSAY_TEST_REDIS_URL: `redis://127.0.0.1:${port}` };
}

/** Ceph often fails to start, with "wrong fsid". Each start clears away the one before. */
async function launchS3(options, triesLeft = 12) {
  try {
    return execFileSync('bash', [S3_SERVER, 'start', join(folder, 's3')], options);
  } catch (error) {
    if (triesLeft === 1) throw error;
    console.error('The S3 server did not start. Trying again.');
    await sleep(2000);
    return launchS3(options, triesLeft - 1);
  }
}

/** An S3 server that the environment names is used as it is. */
async function startS3() {
  if (process.env.S3_ENDPOINT) return {};
  const options = { env: { ...process.env, S3_PORT: String(await freePort()) }, encoding: 'utf8' };
  stops.unshift(() => execFileSync('bash', [S3_SERVER, 'stop', join(folder, 's3')], options));
  const printed = await launchS3({ ...options, stdio: 'pipe' });
  return Object.fromEntries([...printed.matchAll(/(S3_\w+)=(\S+)/g)].map(([, name, value]) => [name, value]));
}

// Ctrl-C reaches Jest too; this process stays to stop the servers.
process.on('SIGINT', () => undefined);
try {
  const env = { ...process.env, ...(await startS3()), ...(await startPostgres()), ...(await startRedis()) };
  const suites =
    process.argv.length > 2
      ? process.argv.slice(2)
      : ['e2e-spec', 'libs/platform/test/objects', '--testPathIgnorePatterns', SAME_IN_BOTH_SHAPES];
  const [code] = await once(
    spawn('npm', ['run', '--silent', 'jest', '--', ...suites], { env, stdio: 'inherit' }),
    'close',
  );
  process.exitCode = code ?? 1;
} finally {
  for (const stop of stops) await stop();
}
