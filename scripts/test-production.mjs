// Runs Jest with PostgreSQL, Redis and S3 servers at hand. Suites then start the API and the worker apart.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import pg from 'pg';
import { startEmbeddedPostgres } from '#platform/boot';
import { makeDataFolder } from '../test/support/data-folder.js';
import { startMinio, startRedis } from '../test/support/servers.js';

const folder = makeDataFolder('assay-production-');
const stops = [() => rmSync(folder, { recursive: true, force: true })];

async function started(starting) {
  const server = await starting;
  stops.unshift(() => server.stop());
  return server;
}

async function startServers() {
  // An S3 server that the environment names is used as it is.
  const s3 = process.env.S3_ENDPOINT ? {} : (await started(startMinio(folder))).env;
  const redis = await started(startRedis(folder));
  const postgres = await started(startEmbeddedPostgres(folder, () => undefined));
  const client = new pg.Client(postgres.url);
  await client.connect();
  // Numbers each test installation's database, Redis database and bucket.
  await client.query('CREATE SEQUENCE installations');
  await client.end();
  return { ...s3, ASSAY_TEST_REDIS_URL: redis.url, ASSAY_TEST_DATABASE_URL: postgres.url };
}

// Ctrl-C reaches Jest too; this process stays to stop the servers.
process.on('SIGINT', () => undefined);
try {
  const env = { ...process.env, ...(await startServers()) };
  const args = ['run', '--silent', 'jest', '--', ...process.argv.slice(2)];
  const [code] = await once(spawn('npm', args, { env, stdio: 'inherit' }), 'close');
  process.exitCode = code ?? 1;
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  for (const stop of stops) await stop();
}
