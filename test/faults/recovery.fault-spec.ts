// One installation lives through every fault in turn, each time with 200 jobs in flight.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, eventually } from '../support/client.js';
import { sql } from '../support/internals.js';
import { computeProcesses } from '../support/service.js';
import { expectNoLeftovers } from '../support/storage.js';
import { canMount, SLOTS_PER_WORKER, SMALL_DISK_MB, startInstallation } from './installation.js';
import { IN_FLIGHT, Load } from './load.js';

const SEED = Number(process.env.ASSAY_TEST_SEED ?? 20_261);
const OUTAGE_MS = 3000;
const TIMEOUT_MS = 200_000;

const undo = [];
let service, api, load;
beforeAll(async () => {
  service = await startInstallation(undo);
  api = await Client.ofNewProject(service);
  load = new Load(api, SEED);
  await load.prepare();
  const jobs = [
    { query: { sql: 'SELECT 1 AS n', tables: [], saveAs: 'one' } },
    { query: { sql: 'FROM t', tables: [{ alias: 't', dataset: 'one' }] } },
  ];
  const scheduler = await Client.ofNewProject(service);
  await scheduler.post('/v1/schedules', { name: 'ticking', cron: '*/2 * * * * *', jobs }).expect(201);
});
afterAll(async () => {
  for (const step of undo) await step();
});

const value = async (text, values) => Object.values((await sql(service, text, values))[0])[0];
const failures = () => value('SELECT sum(failures)::int FROM "Job" WHERE "projectId" = $1', [api.projectId]);
const signalWorkers = (signal) => service.workers.forEach((worker) => process.kill(worker.pid, signal));
const until = (check) => eventually(check, { timeoutMs: TIMEOUT_MS, pauseMs: 250 });

/** Leaves both workers stopped, each in the middle of a job. */
async function freezeBusyWorkers() {
  for (let tries = 0; tries < 50; tries++) {
    await load.topUp();
    signalWorkers('SIGSTOP');
    await sleep(100);
    const areBothBusy = (await load.count(`status = 'RUNNING'`)) > SLOTS_PER_WORKER;
    if (areBothBusy && (await load.unfinished()) >= IN_FLIGHT) return;
    signalWorkers('SIGCONT');
    await sleep(200);
  }
  throw new Error('The workers were never both busy.');
}

async function untilAnAttemptFails(meanwhile = () => undefined) {
  const before = await failures();
  await until(async () => {
    meanwhile();
    expect(await failures()).toBeGreaterThan(before);
  });
}

async function outage(begin, end) {
  await begin();
  signalWorkers('SIGCONT');
  await sleep(OUTAGE_MS);
  await end();
}

/** Each is called with the workers stopped, and leaves everything running. */
const FAULTS = {
  async 'a worker is killed'() {
    await service.workers[0].stop('SIGKILL');
    process.kill(service.workers[1].pid, 'SIGCONT');
    await Promise.all([untilAnAttemptFails(), service.startWorker(0)]);
  },
  async 'a worker is frozen past its leases, and resumed'() {
    process.kill(service.workers[0].pid, 'SIGCONT');
    await untilAnAttemptFails();
    signalWorkers('SIGCONT');
  },
  async 'compute processes are killed'() {
    await untilAnAttemptFails(() => {
      for (const pid of computeProcesses(service.workers[0].pid)) process.kill(pid, 'SIGKILL');
      signalWorkers('SIGCONT');
    });
  },
  'the API is killed': () => outage(() => service.api.stop('SIGKILL'), service.startApi),
  'Redis is killed, and restarted': () => outage(service.redis.kill, service.redis.start),
  'Redis is wiped': () => outage(service.redis.wipe, () => undefined),
  'PostgreSQL is killed, and restarted': () =>
    outage(service.postgres.killPrimary, service.postgres.restartPrimary),
  'PostgreSQL dies, and its replica is promoted': () =>
    outage(service.postgres.killPrimary, service.postgres.promoteReplica),
  async 'the object store is down'() {
    await outage(service.store.cut, untilAnAttemptFails);
    service.store.restore();
  },
};

async function fillScratchDisk() {
  const filler = join(service.workerDisk, 'filler');
  const fill = () =>
    expect(() => writeFileSync(filler, Buffer.alloc(SMALL_DISK_MB * 2 ** 20 + 1))).toThrow(/ENOSPC/);
  await outage(fill, untilAnAttemptFails);
  rmSync(filler);
}

async function survive(fault) {
  await freezeBusyWorkers();
  const caught = (await sql(service, `SELECT id FROM "Job" WHERE status = 'RUNNING'`)).map(
    ({ id }) => `'${id}'`,
  );
  await fault();
  const restoredAt = new Date();
  await until(() => api.get('/readyz').expect(200));
  await until(async () => {
    const isHit = `failures > 0 OR id IN (${caught})`;
    expect(await load.count(`status IN ('QUEUED', 'RUNNING') AND (${isHit})`)).toBe(0);
    const runs = `SELECT count(*)::int FROM "Workflow" WHERE status = 'SUCCEEDED' AND "createdAt" > $1`;
    expect(await value(runs, [restoredAt])).toBeGreaterThan(0);
  });
  const lost = `SELECT kind, failures, "errorJson" FROM "Job" WHERE status = 'FAILED' AND "projectId" = $1`;
  expect(await sql(service, lost, [api.projectId])).toEqual([]);
}

describe('jobs and schedules go on after', () => {
  it.each(Object.keys(FAULTS))('%s', (name) => survive(FAULTS[name]));
  (canMount() ? it : it.skip)('the scratch disk is full (needs the right to mount)', () =>
    survive(fillScratchDisk),
  );
});

describe('in the end', () => {
  it('every accepted job has succeeded', async () => {
    await until(async () => expect(await load.unfinished()).toBe(0));
    const succeeded = `SELECT count(*)::int FROM "Job" WHERE id = ANY($1) AND status = 'SUCCEEDED'`;
    expect(await value(succeeded, [[...load.accepted.keys()]])).toBe(load.accepted.size);
    expect(await load.count(`status <> 'SUCCEEDED'`)).toBe(0);
  });

  it('each has published once', async () => {
    const published = `(SELECT count(*) FROM "Dataset" WHERE "jobId" = "Job".id) + (SELECT count(*) FROM "Model" WHERE "jobId" = "Job".id)`;
    expect(await load.count(`kind <> 'PROFILE' AND ${published} <> 1`)).toBe(0);
    const gaps = `SELECT name FROM (SELECT name, version FROM "Dataset" UNION ALL SELECT name, version FROM "Model") named
      GROUP BY name HAVING count(*) <> max(version)`;
    expect(await sql(service, gaps)).toEqual([]);
  });

  it('each output equals an undisturbed run’s', () => load.expectUndisturbedOutputs());

  it('the store holds every output that is referred to, and no other', () => expectNoLeftovers(api));
});
