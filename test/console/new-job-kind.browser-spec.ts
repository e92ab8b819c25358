// Follows docs/internals/job-kinds.md in a copy of the source, and then uses the new kind from every interface.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyCheckout } from '../support/checkout.js';
import { Client, expectProblem } from '../support/client.js';
import { runProgram } from '../support/command.js';
import { ADMIN_KEY, launch, newInstallation } from '../support/service.js';
import { expectText, useBrowser } from './browser.js';

const RECIPE = readFileSync('docs/internals/job-kinds.md', 'utf8');
const TOTAL = { total: { dataset: 'sales', column: 'amount' } };

const visit = useBrowser();
let copy, main, installation, service, api;

function applyRecipe() {
  for (const [, code, path] of RECIPE.matchAll(/^```ts\n(\/\/ (\S+)\n[^]*?)^```/gm))
    writeFileSync(join(copy, path), code);
  for (const [, path, hunks] of RECIPE.matchAll(/^```diff\n# (\S+)\n([^]*?)^```/gm)) {
    let source = readFileSync(join(copy, path), 'utf8');
    for (const [, context, added] of hunks.matchAll(/^ (.*\n)\+(.*\n)/gm)) {
      expect(source).toContain(context);
      source = source.replace(context, context + added);
    }
    writeFileSync(join(copy, path), source);
  }
}

const node = (...args) => runProgram(process.execPath, args, { cwd: copy });

beforeAll(async () => {
  copy = copyCheckout();
  applyRecipe();
  expect(await node('scripts/prepare.mjs')).toMatchObject({ code: 0 });
  main = join(copy, 'dist/apps/cli/src/main.js');
  installation = await newInstallation();
  service = launch('serve', installation.env, 'ready', main);
  await service.ready;
  api = Client.operator(service);
  await api.upload('sales', 'shop,amount\nnorth,1.5\nsouth,40\nnorth,\n');
});

afterAll(async () => {
  await service?.stop();
  installation?.remove();
  rmSync(copy, { recursive: true, force: true });
});

it('passes the type checker', async () => {
  expect(await node('node_modules/typescript/bin/tsc', '--noEmit')).toMatchObject({ code: 0, stdout: '' });
});

it('is checked, run and reused through REST, and read through GraphQL', async () => {
  const first = await api.submit(TOTAL);
  expect(first).toMatchObject({ kind: 'TOTAL', status: 'SUCCEEDED', result: { total: 41.5 } });
  expect((await api.submit(TOTAL)).reusedJobId).toBe(first.id);
  expect(await api.data(`{ job(id: "${first.id}") { result { ... on TotalResult { total } } } }`)).toEqual({
    job: { result: { total: 41.5 } },
  });
  const submit = (changes) => api.post('/v1/jobs', { total: { ...TOTAL.total, ...changes } });
  expectProblem(await submit({ column: 'shop' }), 422, 'WRONG_COLUMN_TYPE', /"shop"/);
  expectProblem(await submit({ dataset: 'absent' }), 404, 'NOT_FOUND', /"absent"/);
});

it('waits for its input in a workflow', async () => {
  const north = { dataset: 'sales', saveAs: 'north', steps: [{ filter: { where: "shop = 'north'" } }] };
  const jobs = [{ transform: north }, { total: { dataset: 'north', column: 'amount' } }];
  const { body } = await api.post('/v1/workflows?wait=60', { jobs }).expect(200);
  expect(body.jobs[1].dependsOn).toEqual([0]);
  expect((await api.read(`/v1/jobs/${body.jobs[1].jobId}`)).result).toEqual({ total: 1.5 });
});

it('keeps its input from being deleted while a schedule needs it', async () => {
  await api.post('/v1/schedules', { name: 'yearly', cron: '0 0 1 1 *', jobs: [TOTAL] }).expect(201);
  expectProblem(await api.delete('/v1/datasets/sales'), 409, 'IN_USE', /yearly/);
});

it('runs from the command line', async () => {
  writeFileSync(join(copy, 'total.json'), JSON.stringify(TOTAL));
  const { stdout } = await node(main, 'run', 'total.json', '--url', service.url, '--key', ADMIN_KEY);
  expect(JSON.parse(stdout)).toEqual({ total: 41.5 });
});

it('is offered by the console, which shows its result', async () => {
  const page = await visit('/jobs/new', ADMIN_KEY, { url: service.url });
  await page.getByRole('option', { name: 'Total', exact: true }).waitFor({ state: 'attached' });
  await page.goto(`/jobs/${(await api.submit(TOTAL)).id}`);
  await expectText(page.getByRole('group', { name: 'Result', exact: true }), /"total": 41.5/);
});
