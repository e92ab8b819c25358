// Starts the built service as real processes: one by default, or an API and a worker on
// PostgreSQL, Redis and S3 when `npm run test:production` has provided those.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import pg from 'pg';
import { MAIN } from './command.js';
import { makeDataFolder } from './data-folder.js';
import { runningProcesses } from './processes.js';

export const ADMIN_KEY = 'the-operator-key-of-the-tests';
export const isProductionShape = Boolean(process.env.ASSAY_TEST_DATABASE_URL);

/** One `assay` process. `ready` resolves with its output so far, or rejects if it exits first. */
export function launch(command, env, readyMark = 'ready', main = MAIN) {
  const child = spawn(process.execPath, [main, command], {
    env: { PATH: process.env.PATH, PORT: '0', ...env },
  });
  const running = { pid: child.pid, output: '', exited: once(child, 'close').then(([code]) => code) };
  running.ready = new Promise((resolveReady, reject) => {
    const read = (text) => {
      running.output += text;
      running.url ??= /ready at (\S+)\n/.exec(running.output)?.[1];
      if (new RegExp(`${readyMark}.*\n`).test(running.output.replace(/^\{.*$/gm, '')))
        resolveReady(running.output);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    running.exited.then((code) =>
      reject(new Error(`assay ${command} exited with ${code}:\n${running.output}`)),
    );
  });
  running.stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return running.exited;
  };
  return running;
}

/** Settings for an installation of its own, on the embedded stack or on the production servers. */
export async function newInstallation(settings = {}) {
  const dataDir = makeDataFolder('assay-test-');
  const env = {
    ASSAY_DATA_DIR: dataDir,
    ASSAY_ADMIN_KEY: ADMIN_KEY,
    ...(isProductionShape && (await ownBackends())),
    ...settings,
  };
  return { env, remove: () => rmSync(dataDir, { recursive: true, force: true }) };
}

async function ownBackends() {
  const { ASSAY_TEST_DATABASE_URL, ASSAY_TEST_REDIS_URL, S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY } =
    process.env;
  const client = new pg.Client(ASSAY_TEST_DATABASE_URL);
  await client.connect();
  const [{ number }] = (await client.query("SELECT nextval('installations') AS number")).rows;
  await client.query(`CREATE DATABASE assay_${number}`);
  await client.end();
  const databaseUrl = Object.assign(new URL(ASSAY_TEST_DATABASE_URL), { pathname: `/assay_${number}` });
  const s3 = { S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY, S3_BUCKET: `assay-${number}` };
  return { DATABASE_URL: databaseUrl.href, REDIS_URL: `${ASSAY_TEST_REDIS_URL}/${number}`, ...s3 };
}

export async function startService(settings = {}) {
  const { env, remove } = await newInstallation(settings);
  const service = {
    env,
    async start() {
      service.api = launch(isProductionShape ? 'api' : 'serve', env);
      service.worker = isProductionShape ? launch('worker', env) : service.api;
      await Promise.all([service.api.ready, service.worker.ready]);
      service.url = service.api.url;
    },
    stop: (signal) => Promise.all([service.api.stop(signal), service.worker.stop(signal)]),
    async remove() {
      await service.stop();
      remove();
    },
  };
  await service.start().catch(async (error) => {
    await service.remove();
    throw error;
  });
  return service;
}

/** The ids of the live compute processes of a process. */
export function computeProcesses(parentPid) {
  return runningProcesses()
    .filter(({ parent, command }) => parent === parentPid && command.includes('compute/src/child.js'))
    .map(({ pid }) => pid);
}
