import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { Client, sharedService } from '../../support/client.js';
import { databaseUrlOf, sql } from '../../support/internals.js';
import { isProductionShape, launch, newInstallation } from '../../support/service.js';
import { homes } from '../../support/tables.js';

let installation;
let processes;

function start(command, settings = {}, readyMark = undefined) {
  const running = launch(command, { ...installation.env, ...settings }, readyMark);
  processes.unshift(running);
  return running.ready.then(() => running);
}

beforeEach(async () => {
  installation = await newInstallation({ ASSAY_ADMIN_KEY: '' });
  processes = [];
});
afterEach(async () => {
  for (const running of processes) await running.stop();
  installation.remove();
});

const keyIn = (running) => /assay_[\w-]{43}/.exec(running.output)?.[0];

it('prints a new key at the first start only, and lets ASSAY_ADMIN_KEY replace it', async () => {
  const first = await start('serve');
  await new Client(first, undefined).get('/healthz').expect(200);
  await new Client(first, undefined).get('/readyz').expect(200);
  await new Client(first, keyIn(first)).upload('homes', homes());
  expect(await first.stop('SIGINT')).toBe(0);

  const second = await start('serve');
  expect(keyIn(second)).toBeUndefined();
  expect(await new Client(second, keyIn(first)).rows('homes')).toHaveLength(60);
  await second.stop();

  const third = await start('serve', { ASSAY_ADMIN_KEY: 'a-key-that-the-operator-chose' });
  await new Client(third, keyIn(first)).get('/v1/datasets/homes').expect(401);
  await new Client(third, 'a-key-that-the-operator-chose').get('/v1/datasets/homes').expect(200);
  expect(third.output).not.toContain('a-key-that');
});

it('runs the demo, twice, and goes on serving with the key that it prints', async () => {
  for (const version of [1, 2]) {
    const demo = await start('demo', {}, 'Try:');
    expect(demo.output).toMatch(/344 rows[^]*body_mass_g[^]*accuracy[^]*: Gentoo/);
    expect(demo.output).not.toContain('"level":"info"');
    expect(await new Client(demo, keyIn(demo)).read('/v1/models/species')).toMatchObject({ version });
    await demo.stop();
  }
});

it('leaves a job queued until a separate worker comes', async () => {
  const api = await start('api');
  const client = new Client(api, keyIn(api));
  const { body: job } = await client.sendFile({ name: 'homes', wait: 0.5 }, homes()).expect(202);
  expect(job.status).toBe('QUEUED');
  await start('worker');
  expect((await client.read(`/v1/jobs/${job.id}?wait=60`)).status).toBe('SUCCEEDED');
});

it('migrates once, to Prisma’s schema, when several processes start on an empty database', async () => {
  const url = new URL(await databaseUrlOf(sharedService()));
  url.pathname = `/race_${Date.now()}`;
  await sql(sharedService(), `CREATE DATABASE ${url.pathname.slice(1)}`);
  const env = { DATABASE_URL: url.href };
  const started = await Promise.all(['api', 'api', 'api', 'worker'].map((command) => start(command, env)));
  expect(started.map(keyIn).filter(Boolean)).toHaveLength(1);
  const applied = await sql({ env }, 'SELECT migration_name AS name FROM _prisma_migrations ORDER BY 1');
  expect(applied.map((row) => row.name)).toEqual(
    readdirSync('prisma/migrations').filter((name) => /^\d/.test(name)),
  );

  const prisma = (...args) =>
    execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'migrate', ...args], {
      env: { ...process.env, ...env, CHECKPOINT_DISABLE: '1' },
      encoding: 'utf8',
      stdio: 'pipe',
    });
  expect(prisma('status')).toContain('up to date');
  expect(prisma('diff', '--from-config-datasource', '--to-schema', 'prisma/schema.prisma')).toContain(
    'No difference',
  );

  await sql(
    { env },
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '2999_later', now())`,
  );
  await expect(start('api', env)).rejects.toThrow(/newer Assay/);
});

it('names a setting that is wrong, and a port that is taken', async () => {
  await expect(start('serve', { PORT: 'http' })).rejects.toThrow(/exited with 1:\nAssay: PORT: /);
  await expect(start('serve', { S3_ENDPOINT: 'http://127.0.0.1:1', S3_ACCESS_KEY: '' })).rejects.toThrow(
    /S3_ACCESS_KEY/,
  );
  await expect(start('serve', { PORT: new URL(sharedService().url).port })).rejects.toThrow(/is in use/);
});

if (!isProductionShape) {
  it('refuses a second instance on the same data folder', async () => {
    const first = await start('serve');
    await expect(start('serve')).rejects.toThrow(/exited with 1/);
    await new Client(first, keyIn(first)).get('/readyz').expect(200);
  });
}
