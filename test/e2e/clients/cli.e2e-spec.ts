import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client, eventually } from '../../support/client.js';
import { MAIN, runCommand, runProgram } from '../../support/command.js';
import { freePort } from '../../support/free-port.js';
import { ENDLESS_SQL, homes } from '../../support/tables.js';

const cwd = mkdtempSync(join(tmpdir(), 'assay-cli-'));
let api, env;
beforeAll(async () => {
  api = await Client.ofNewProject();
  env = { ASSAY_URL: api.service.url, ASSAY_KEY: api.key };
  writeFileSync(join(cwd, 'homes.csv'), homes());
  await api.upload('homes', homes());
});
afterAll(() => rmSync(cwd, { recursive: true }));

const assay = (args, options = {}) =>
  runCommand(typeof args === 'string' ? args.split(' ') : args, env, { cwd, ...options });

async function output(args, options) {
  const { code, stdout, stderr } = await assay(args, options);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

const json = async (line) => JSON.parse(await output(`${line} --json`));

it('replaces rows by a key, and shows how a dataset is stored', async () => {
  await output('upload - --name stock', { input: 'sku,units\na,1\nb,2\n' });
  expect(
    await output('upload - --name stock --append --key-column sku', { input: 'sku,units\nb,3\n' }),
  ).toMatch(/^stock@2: 2 rows[^]*have replaced 1 row/);
  expect(await output('datasets storage stock@1')).toMatch(/^[\d,]+ bytes in 1 file and 1 range of rows\n$/);
});

it('uploads files, under their own name or a given one, or standard input', async () => {
  writeFileSync(join(cwd, 'odd, name.v2.csv'), 'a,"b,c"\n1,2\n');
  expect(await output(['upload', 'odd, name.v2.csv'])).toMatch(
    /^odd, name.v2@1: 1 row, 2 columns\n[^]*b,c +INTEGER/,
  );
  expect((await json('upload homes.csv homes.csv --name twice --type area=string')).result).toMatchObject({
    rowCount: 120,
    columns: [{ name: 'area', type: 'STRING' }, {}, {}, {}],
  });
  expect(await output('upload - --name twice --append', { input: homes(5) })).toMatch(/^twice@2: 125 rows/);
  expect(await output(['outliers', 'odd, name.v2', '--columns', 'b,c'])).toMatch(
    /^0 outliers in 1 row, by IQR on b,c\n/,
  );
});

it('shows a progress bar on a terminal', async () => {
  const line = `'${process.execPath}' '${MAIN}' upload homes.csv --name shown`;
  const { code, stdout } = await runProgram(
    'script',
    process.platform === 'darwin' ? ['-q', '/dev/null', 'sh', '-c', line] : ['-qec', line, '/dev/null'],
    { env, cwd },
  );
  expect([code, stdout]).toEqual([0, expect.stringMatching(/upload +█+ 100%[^]*shown@1: 60 rows/)]);
});

it('profiles and queries, with every digit and no control characters', async () => {
  expect(await output('profile homes')).toMatch(/^60 rows[^]*\nregion +STRING +0 +2\n/);
  const sql = `SELECT count(*) AS n, 0.1::DOUBLE + 0.2 AS x, $p || chr(27) || '[2J' AS text FROM homes a JOIN "homes@1" b USING (area)`;
  expect((await output(['query', sql, '--param', 'p=a=b'])).split('\n').slice(0, 3)).toEqual([
    ' n                    x  text',
    '──  ───────────────────  ────────────',
    '60  0.30000000000000004  a=b\\u001b[2J',
  ]);
  const all = await output('query --file - --table t=homes -o -', { input: 'SELECT area FROM t, range(20)' });
  expect(all.trim().split('\n')).toHaveLength(1201);
});

it('trains, predicts and exports', async () => {
  const trained = await output(
    'train homes -t price -f area,region -a linear-regression -n price --test-fraction 0',
  );
  expect(trained).toMatch(/^price@1: LINEAR_REGRESSION for price[^]*\narea +2 /);
  expect(
    (await json('predict price --set area=50 --set region=coast')).predictions[0].prediction,
  ).toBeCloseTo(140, 8);
  expect(await output('predict price --row {"area":50,"region":"inland"} --explain')).toMatch(
    /prediction[^]*contribution[^]*region/,
  );
  await output('predict price homes -o priced.jsonl');
  const rows = readFileSync(join(cwd, 'priced.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
  expect(rows.map((row) => row.prediction)).toEqual(rows.map((row) => expect.closeTo(row.price, 8)));
  expect(rows).toHaveLength(60);
  await output('export homes -o homes.parquet');
  expect(readFileSync(join(cwd, 'homes.parquet'), 'latin1')).toMatch(/^PAR1[^]*PAR1$/);
  await output('export homes -o homes.feather');
  expect(readFileSync(join(cwd, 'homes.feather'), 'latin1')).toMatch(/^ARROW1[^]*ARROW1$/);
  await output('export homes -o homes.xlsx');
  expect(readFileSync(join(cwd, 'homes.xlsx'), 'latin1')).toMatch(/^PK[^]*xl\/workbook.xml/);
  await output('export price -o price.onnx');
  expect(readFileSync(join(cwd, 'price.onnx'))).toEqual(await api.download('/v1/models/price/export'));
  expect(await output('models')).toMatch(/price@1 +LINEAR_REGRESSION +price/);
});

it('runs a YAML workflow, and fails if one of its jobs does', async () => {
  const workflow = (where) => `
uploads: {fresh: hom*.csv}
jobs:
  - transform: {dataset: fresh, saveAs: large, steps: [filter: {where: "${where}"}]}
  - outliers: {dataset: large, method: IQR}`;
  writeFileSync(join(cwd, 'good.yaml'), workflow('area > 100'));
  writeFileSync(join(cwd, 'bad.yaml'), workflow('area > region::INT'));
  expect(await assay('run good.yaml')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Stored as large[^]*1 outlier in 12 rows[^]*: SUCCEEDED/),
  });
  expect(await assay('run bad.yaml')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/FAILED[^]*SKIPPED/),
    stderr: expect.stringMatching(/jobs\[0\]: .*\[INVALID_VALUE\]/),
  });
});

it('manages schedules and keys', async () => {
  writeFileSync(join(cwd, 'count.json'), '\uFEFF{"profile": {"dataset": "homes"}}');
  expect(
    await output('schedules create count.json --name yearly --cron @yearly --timezone Asia/Tokyo'),
  ).toMatch(/yearly +@yearly \(Asia\/Tokyo\) +1 +\d{4}-12-31 15:00/);
  expect(await json('schedules pause yearly')).toMatchObject({ paused: true });
  expect(await json('schedules change yearly --cron @daily')).toMatchObject({
    cron: '@daily',
    timezone: 'Asia/Tokyo',
    paused: true,
  });
  expect(await json('schedules run yearly')).toMatchObject({ status: 'SUCCEEDED' });
  expect(await output('schedules show yearly')).toMatch(/paused[^]*MANUAL +SUCCEEDED/);
  await output('schedules delete yearly');
  expect(await json('schedules')).toEqual([]);

  const reader = new Client(api.service, (await output('keys create --role read --name dashboard')).trim());
  await reader.get('/v1/datasets').expect(200);
  await output(`keys revoke ${(await json('keys')).find((key) => key.name === 'dashboard').id}`);
  await reader.get('/v1/datasets').expect(401);
});

it('leaves a job running with --no-wait, and cancels one when it is interrupted', async () => {
  const id = (await output(['query', ENDLESS_SQL, '--no-wait'])).trim();
  expect(await output(`jobs cancel ${id}`)).toBe(`${id}: QUERY CANCELLED\n`);
  expect(await assay(`jobs wait ${id}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('[CANCELLED]'),
  });

  const running = assay(['query', ENDLESS_SQL]);
  const job = await eventually(async () => {
    const [newest] = (await api.read('/v1/jobs?kind=QUERY')).items;
    expect(newest.status).toBe('RUNNING');
    return api.read(`/v1/jobs/${newest.id}?wait=0.5`);
  });
  running.child.kill('SIGTERM');
  expect(await running).toMatchObject({ code: 143, stderr: 'Cancelled.\n' });
  expect((await json('jobs --status cancelled --kind query')).map((one) => one.id)).toEqual([job.id, id]);
});

it.each([
  ['train homes --target prise', 1, /Did you mean "price".*\[UNKNOWN_COLUMN\]/],
  ['query SELECT(error(1::TEXT)) --json', 1, /^\{"error":\{"code":"INVALID_VALUE"/],
  ['export nothing -o nothing.csv', 1, /NOT_FOUND/],
  ['jobs --key wrong', 1, /UNAUTHENTICATED/],
  ['trian', 2, /Did you mean train/],
  ['upload absent.csv', 2, /Cannot read absent.csv: there is no such file/],
  ['train homes --folds many', 2, /--folds.*Give a number/],
  ['run homes.csv', 2, /must hold a job spec/],
  ['export homes -o homes.xls', 2, /No format is known/],
])('%s exits with %d', async (line, code, message) => {
  const before = readdirSync(cwd);
  expect(await assay(line)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual(before);
});

it('exits with 3 when the service is unreachable', async () => {
  const result = await assay(`upload homes.csv --url http://127.0.0.1:${await freePort()}`);
  expect(result).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/Cannot reach Assay.*ECONNREFUSED/),
  });
});

it('finds the service that runs in a folder above', async () => {
  const inner = join(cwd, 'project', 'notes');
  mkdirSync(inner, { recursive: true });
  symlinkSync(api.service.env.ASSAY_DATA_DIR, join(cwd, 'project', '.assay'));
  // The default address must not be the one that responds.
  const found = await runCommand(
    ['datasets', 'show', 'homes'],
    { ASSAY_KEY: api.key, PORT: String(await freePort()) },
    { cwd: inner },
  );
  expect(found).toMatchObject({ code: 0, stdout: expect.stringMatching(/^homes@1: 60 rows/) });
});
