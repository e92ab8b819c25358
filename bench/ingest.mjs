// Times an ingest job on a clean CSV beside DuckDB's bare copy of it to Parquet, in turn.
//   npm run bench:ingest [-- ROWS]
import { once } from 'node:events';
import { createReadStream, mkdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { DuckDBInstance } from '@duckdb/node-api';
import { ADMIN_KEY, computeChildren, startService } from '../test/support/service.js';
import { STUDY_ROWS, writeFlights } from './flights.mjs';

const ROUNDS = 3;
const TARGET_RATIO = 1.3;
const rows = Number(process.argv[2] ?? STUDY_ROWS);
const folder = join(tmpdir(), 'assay-bench');
const csv = join(folder, `flights-${rows}.csv`);
mkdirSync(folder, { recursive: true });
writeFlights(csv, rows);

async function timeBareCopy() {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  const start = performance.now();
  await connection.run(`COPY (FROM read_csv('${csv}')) TO '${csv}.parquet'`);
  const seconds = (performance.now() - start) / 1000;
  connection.closeSync();
  instance.closeSync();
  rmSync(`${csv}.parquet`);
  return seconds;
}

async function timeIngest(service) {
  async function call(method, path, body) {
    const sent = request(`${service.url}/v1/${path}`, {
      method,
      headers: { authorization: `Bearer ${ADMIN_KEY}` },
    });
    if (body) body.pipe(sent);
    else sent.end();
    const [response] = await once(sent, 'response');
    return response.statusCode === 204 ? response.resume() : json(response);
  }
  const start = performance.now();
  let job = await call('POST', 'datasets?name=flights', createReadStream(csv));
  const uploadSeconds = (performance.now() - start) / 1000;
  const [child] = computeChildren(service.worker.pid);
  let peakMegabytes = 0;
  while (!job.endedAt) {
    try {
      peakMegabytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child}/status`, 'utf8'))[1]) / 1024;
    } catch {
      // The child is replaced as soon as a large task ends.
    }
    job = await call('GET', `jobs/${job.id}?wait=0.5`);
  }
  if (job.result?.rowCount !== rows) throw new Error(`The ingest went wrong: ${JSON.stringify(job)}`);
  // This also cancels the profile, which would run beside the next round.
  await call('DELETE', 'datasets/flights');
  return {
    uploadSeconds,
    ingestSeconds: (Date.parse(job.endedAt) - Date.parse(job.createdAt)) / 1000,
    peakMegabytes,
  };
}

const service = await startService();
const rounds = [];
try {
  while (rounds.length < ROUNDS) {
    const round = { bareSeconds: await timeBareCopy(), ...(await timeIngest(service)) };
    rounds.push({ ...round, ratio: round.ingestSeconds / round.bareSeconds });
  }
} finally {
  await service.remove();
}
console.log(`${rows} rows, ${(statSync(csv).size / 1e9).toFixed(2)} GB`);
console.table(
  rounds.map((round) =>
    Object.fromEntries(Object.entries(round).map(([name, value]) => [name, Number(value.toFixed(2))])),
  ),
);
const median = rounds.map((round) => round.ratio).sort((a, b) => a - b)[Math.floor(ROUNDS / 2)];
console.log(`Median ratio ${median.toFixed(2)}; the target is at most ${TARGET_RATIO}.`);
process.exitCode = median <= TARGET_RATIO ? 0 : 1;
