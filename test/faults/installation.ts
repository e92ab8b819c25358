import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeDataFolder } from '../support/data-folder.js';
import { startRelay } from '../support/relay.js';
import { ADMIN_KEY, launch } from '../support/service.js';
import { startPostgres, startRedis } from './servers.js';

export const SMALL_DISK_MB = 64;
export const SLOTS_PER_WORKER = 3;

const mountSmallDisk = (path) =>
  spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${SMALL_DISK_MB}m`, 'assay-faults', path]).status === 0;
const unmount = (path) => spawnSync('umount', ['--lazy', path]);

/** A disk can be filled only where this user may mount one. */
export function canMount() {
  const path = mkdtempSync(join(tmpdir(), 'assay-mount-'));
  const isMounted = mountSmallDisk(path);
  if (isMounted) unmount(path);
  rmSync(path, { recursive: true });
  return isMounted;
}

/** An API and two workers, on servers that can each be taken away. Adds its clean-up steps to the front of `undo`. */
export async function startInstallation(undo) {
  const folder = makeDataFolder('assay-faults-');
  undo.unshift(() => rmSync(folder, { recursive: true, force: true }));
  chmodSync(folder, 0o711);
  const workerDisk = join(folder, 'workers');
  mkdirSync(workerDisk);
  if (mountSmallDisk(workerDisk)) undo.unshift(() => unmount(workerDisk));
  const redis = await startRedis(folder);
  undo.unshift(redis.kill);
  const postgres = await startPostgres(folder);
  undo.unshift(postgres.stop);

  const { S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY } = process.env;
  const store = await startRelay(S3_ENDPOINT);
  undo.unshift(store.cut);
  const env = {
    ASSAY_ADMIN_KEY: ADMIN_KEY,
    ASSAY_WORKER_CONCURRENCY: String(SLOTS_PER_WORKER - 1),
    ASSAY_TRAINING_CONCURRENCY: '1',
    ASSAY_COMPUTE_THREADS: '1',
    ASSAY_FAN_OUT_AFTER_SECONDS: '0',
    ASSAY_SWEEP_INTERVAL_SECONDS: '5',
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
    S3_ENDPOINT: store.url,
    S3_BUCKET: `assay-faults-${process.pid}`,
    S3_ACCESS_KEY,
    S3_SECRET_KEY,
  };
  const launched = [];
  undo.unshift(() => Promise.all(launched.map((running) => running.stop('SIGKILL'))));
  const run = async (command, dataDir) => {
    const running = launch(command, { ...env, ASSAY_DATA_DIR: dataDir });
    launched.push(running);
    await running.ready;
    return running;
  };
  const installation = {
    ...{ env, redis, postgres, store, workerDisk, workers: [] },
    async startApi() {
      installation.api = await run('api', join(folder, 'api'));
      installation.url = installation.api.url;
    },
    async startWorker(index) {
      installation.workers[index] = await run('worker', workerDisk);
    },
  };
  await Promise.all([installation.startApi(), installation.startWorker(0), installation.startWorker(1)]);
  return installation;
}
