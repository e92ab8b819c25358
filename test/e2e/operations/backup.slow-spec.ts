import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from '../../support/command.js';
import { Client, eventually } from '../../support/client.js';
import { isProductionShape, launch, newInstallation, startService } from '../../support/service.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

const AWKWARD = 'tab\there, line\u2028separator, \\u0000 and 🙂';
const READS = [
  'datasets',
  'models',
  'schedules',
  'datasets/homes/rows',
  'datasets/homes/profile',
  'datasets/odd/rows',
];

const folder = mkdtempSync(join(tmpdir(), 'assay-backup-'));
const backup = join(folder, 'backup');
const undo = [() => rmSync(folder, { recursive: true })];
let original, api, responses;

const readAll = (client) => Promise.all(READS.map((path) => client.read(`/v1/${path}`)));
const filesIn = (path) =>
  readdirSync(path, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());

async function emptyInstallation() {
  const installation = await newInstallation();
  undo.unshift(installation.remove);
  return installation;
}

/** Starts a restored installation, and returns a client with the original project's key. */
async function serve(env) {
  const running = launch('serve', env);
  undo.unshift(running.stop);
  await running.ready;
  return new Client(running, api.key);
}

async function expectToPredict(restored) {
  const { result } = await restored.run({ predict: { model: 'price', dataset: 'homes' } });
  expect(result.rows.map((row) => row.prediction)).toEqual(
    result.rows.map((row) => expect.closeTo(row.price, 8)),
  );
}

beforeAll(async () => {
  original = await startService();
  undo.unshift(original.remove);
  api = await Client.ofNewProject(original);
  await api.upload('homes', homes());
  await api.upload('doomed', homes(20));
  await api.run({ train: { ...PRICE_MODEL, name: 'price' } });
  await api.post('/v1/uploads', { files: [{ name: 'unsent.csv', size: 10 }] }).expect(201);
  expect(await runCommand(['backup', backup], original.env)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/5 objects/),
  });

  await api.delete('/v1/datasets/doomed').expect(204);
  await api.run({
    query: { sql: `SELECT '${AWKWARD}' AS text, 0.1::DOUBLE + 0.2 AS x`, tables: [], saveAs: 'odd' },
  });
  await api
    .post('/v1/schedules', { name: 'yearly', cron: '0 0 1 1 *', jobs: [{ profile: { dataset: 'homes' } }] })
    .expect(201);
  await api.read('/v1/datasets/homes/profile?wait=60');
  responses = await readAll(api);
  expect(await runCommand(['backup', backup], original.env)).toMatchObject({ code: 0 });
});
afterAll(async () => {
  for (const step of undo) await step();
});

it('keeps in a refreshed backup only what is still referred to', () => {
  // The upload and the part of "homes", the model, and the part of "odd".
  expect(filesIn(join(backup, 'objects'))).toHaveLength(4);
});

it('restores nothing from a backup that lacks an object or is cut short, and then all from a whole one', async () => {
  const { env } = await emptyInstallation();
  const { parentPath, name } = filesIn(join(backup, 'objects'))[0];
  renameSync(join(parentPath, name), join(folder, 'aside'));
  expect(await runCommand(['restore', backup], env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/lacks 1 of/),
  });
  renameSync(join(folder, 'aside'), join(parentPath, name));
  const dump = readFileSync(join(backup, 'database.gz'));
  writeFileSync(join(backup, 'database.gz'), dump.subarray(0, -20));
  expect(await runCommand(['restore', backup], env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/is damaged/),
  });
  writeFileSync(join(backup, 'database.gz'), dump);
  expect(await runCommand(['restore', backup], env)).toMatchObject({ code: 0 });

  const restored = await serve(env);
  expect(await readAll(restored)).toEqual(responses);
  await expectToPredict(restored);
  expect((await restored.run({ ingest: { dataset: 'homes' } })).result).toMatchObject({
    version: 2,
    rowCount: 60,
  });
});

it('restores merged and shared files, with a long history, and needs none that a merge replaced', async () => {
  const own = await Client.ofNewProject(original);
  for (let n = 0; n < 22; n++) await own.upload('daily', `n\n${n}\n`, { append: true });
  await eventually(async () =>
    expect((await own.read('/v1/datasets/daily/storage')).rangeCount).toBeLessThan(8),
  );
  const steps = [{ derive: { name: 'twice', expression: 'n * 2' } }];
  await own.run({ transform: { dataset: 'daily@5', steps, saveAs: 'early' } });
  const target = join(folder, 'with merges');
  expect(await runCommand(['backup', target], original.env)).toMatchObject({ code: 0 });
  const { env } = await emptyInstallation();
  expect(await runCommand(['restore', target], env)).toMatchObject({ code: 0 });
  const restored = new Client((await serve(env)).service, own.key);
  for (const path of ['daily', 'daily/rows', 'daily@3/rows', 'early/rows'])
    expect(await restored.read(`/v1/datasets/${path}`)).toEqual(await own.read(`/v1/datasets/${path}`));
  expect(await restored.rows('early')).toEqual([0, 1, 2, 3, 4].map((n) => ({ n, twice: 2 * n })));
});

it('overwrites neither an installation nor a folder of other things', async () => {
  expect(await runCommand(['restore', backup], original.env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/not empty/),
  });
  expect(await runCommand(['backup', folder], original.env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/other things/),
  });
  expect(await readAll(api)).toEqual(responses);
});

if (!isProductionShape) {
  // Last, since it stops the original.
  it('restores a backup of the data folder elsewhere', async () => {
    await original.stop();
    const { env } = await emptyInstallation();
    const folders = ['postgres', 'objects'].map((name) => join(original.env.ASSAY_DATA_DIR, name));
    execFileSync('cp', ['-a', ...folders, env.ASSAY_DATA_DIR]);
    await expectToPredict(await serve(env));
  });
}
