// Uploads an example's files and runs its jobs, in order.
//   ASSAY_KEY=… node examples/run.mjs examples/titanic.json FOLDER_WITH_THE_FILES
import { openAsBlob, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const [examplePath, folder] = process.argv.slice(2);
const { ASSAY_URL = 'http://127.0.0.1:3000', ASSAY_KEY } = process.env;
const SHOWN_ROWS = 12;
const SHOWN_COLUMNS = 8;

function fail(message) {
  console.error(message);
  process.exit(1);
}

async function call(path, body) {
  const headers = { authorization: `Bearer ${ASSAY_KEY}` };
  const response = await fetch(`${ASSAY_URL}/v1/${path}`, { method: body ? 'POST' : 'GET', headers, body });
  const answer = await response.json();
  return response.ok ? answer : fail(answer.detail);
}

async function resultOf(submitted) {
  let job = await submitted;
  while (!job.endedAt) job = await call(`jobs/${job.id}?wait=60`);
  return job.result ?? fail(job.error?.message ?? `Job ${job.id} was cancelled.`);
}

/** The files of a path with at most one star in its last part. */
function filesOf(pattern) {
  const parent = join(folder, dirname(pattern));
  const [start, end] = basename(pattern).split('*');
  const names = readdirSync(parent).filter((name) =>
    end === undefined ? name === start : name.startsWith(start) && name.endsWith(end),
  );
  return names.length > 0
    ? names.sort().map((name) => join(parent, name))
    : fail(`There is no ${pattern} in ${folder}.`);
}

function show(result) {
  const brief = (row) => Object.fromEntries(Object.entries(row).slice(0, SHOWN_COLUMNS));
  if (result.rowCount !== undefined) console.log(`${result.rowCount} rows`);
  if (result.outlierCount !== undefined) console.log(`${result.outlierCount} outliers`);
  const rows = [
    result.rows,
    result.coefficients,
    result.models?.at(-1).differences,
    result.bounds,
    result.columns,
  ].find((list) => typeof list?.[0] === 'object');
  if (rows?.length > 0) console.table(rows.slice(0, SHOWN_ROWS).map(brief));
}

if (!folder || !ASSAY_KEY)
  fail('Usage: ASSAY_KEY=… node examples/run.mjs EXAMPLE.json FOLDER_WITH_THE_FILES');
const { about, uploads, jobs } = JSON.parse(readFileSync(examplePath, 'utf8'));
console.log(about);
for (const [name, pattern] of Object.entries(uploads)) {
  const form = new FormData();
  for (const path of filesOf(pattern)) form.append('file', await openAsBlob(path), basename(path));
  console.log(`\nupload ${name}: ${(await resultOf(call(`datasets?name=${name}`, form))).rowCount} rows`);
}
for (const spec of jobs) {
  const [[kind, { saveAs, name, dataset }]] = Object.entries(spec);
  console.log(`\n${kind} ${saveAs ?? name ?? dataset}`);
  show(await resultOf(call('jobs', JSON.stringify(spec))));
}
