// Runs Assay as a user would: a real service, driven through its API.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { request } from 'node:http';
import { basename, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { AssayClient } from '../../dist/client.js';
import { titanicFolder } from '../data/titanic.mjs';
import { ADMIN_KEY, launch } from '../../test/support/service.js';
import { killOnExit, newFolder, removeFolder } from './cleanup.mjs';
import { measure, untilIdle } from './process-tree.mjs';

const settingsFor = (dataDir) => ({ ASSAY_DATA_DIR: dataDir, ASSAY_ADMIN_KEY: ADMIN_KEY });

function start(command, settings) {
  const running = launch(command, settings);
  killOnExit(running.pid, running.exited);
  return running;
}

const read = (path) => createReadStream(path, { highWaterMark: 2 ** 20 });

export const SMALL_STEPS = [
  { aggregate: { groupBy: ['Sex'], metrics: [{ fn: 'MEAN', column: 'Survived' }] } },
];

let installed;

/** The data folder of a service that has been started once, and holds nothing. */
async function install() {
  const folder = newFolder();
  const first = start('serve', settingsFor(folder));
  await first.ready;
  await first.stop();
  return folder;
}

/** The work gets a service whose process has only just been launched. Nothing of it outlives the work. */
export async function withColdService(work, settings = {}) {
  const dataDir = newFolder();
  execFileSync('cp', ['-a', `${await (installed ??= install())}/.`, dataDir]);
  const service = new Service({ ...settingsFor(dataDir), ...settings });
  try {
    return await work(service);
  } finally {
    await service.stop();
    removeFolder(dataDir);
  }
}

/** The work gets a service that has done one small job, and that job's dataset. */
export async function withWarmService(work) {
  const titanic = join(await titanicFolder(), 'titanic.csv');
  return withColdService(async (service) => {
    await service.ready();
    const { id } = await service.upload('titanic', [titanic]);
    await service.client.datasets.profile(id);
    await service.run({ transform: { dataset: id, steps: SMALL_STEPS } });
    return work(service, id);
  });
}

class Service {
  key = ADMIN_KEY;

  constructor(settings) {
    this.settings = settings;
    this.processes = [start('serve', settings)];
    this.pid = this.processes[0].pid;
  }

  async ready() {
    await this.processes[0].ready;
    this.url = this.processes[0].url;
    this.client = new AssayClient({ url: this.url, key: this.key });
  }

  async addWorker() {
    this.processes.push(start('worker', this.settings));
    await this.processes.at(-1).ready;
  }

  async stop() {
    for (const running of this.processes.toReversed()) await running.stop();
  }

  /** Returns the ingest job. One file is the request's body, as curl sends it. */
  async send(name, paths) {
    if (paths.length > 1) {
      const files = paths.map((path) => ({
        name: basename(path),
        size: statSync(path).size,
        stream: () => read(path),
      }));
      return this.client.datasets.startUpload(files, { name });
    }
    const headers = { authorization: `Bearer ${this.key}`, 'content-length': statSync(paths[0]).size };
    const sent = read(paths[0]).pipe(
      request(`${this.url}/v1/datasets?name=${name}`, { method: 'POST', headers }),
    );
    const [response] = await once(sent, 'response');
    const body = await json(response);
    if (response.statusCode >= 300) throw new Error(`The upload was refused: ${body.detail}`);
    return body;
  }

  async resultOf({ id }) {
    const job = await this.client.jobs.wait(id);
    if (job.status !== 'SUCCEEDED') throw new Error(`A job ended ${job.status}: ${job.error?.message}`);
    return job.result;
  }

  /** Returns the dataset, whose profile is then under way. */
  async upload(name, paths) {
    return this.resultOf(await this.send(name, paths));
  }

  /** For work that needs no profile. */
  async uploadUnprofiled(name, paths) {
    const dataset = await this.upload(name, paths);
    for (const job of await this.unfinishedJobs()) await this.client.jobs.cancel(job.id);
    return dataset;
  }

  run(spec) {
    return this.client.run(spec, { reuse: false });
  }

  async column(dataset, name) {
    const values = [];
    for await (const row of this.client.datasets.rows(dataset, { columns: [name] })) values.push(row[name]);
    return values;
  }

  /** Times work on a service that is doing nothing else. */
  async measure(work) {
    for (const job of await this.unfinishedJobs()) await this.client.jobs.wait(job.id);
    await untilIdle(this.pid);
    return measure(this.pid, work);
  }

  async unfinishedJobs() {
    const jobs = [];
    for (const status of ['QUEUED', 'RUNNING']) jobs.push(...(await this.client.jobs.page({ status })).items);
    return jobs;
  }
}
