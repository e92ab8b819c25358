import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { Client, eventually, expectProblem } from '../../support/client.js';
import { databaseUrlOf, expectNothingKept, objectKeys, sql } from '../../support/internals.js';
import { startService } from '../../support/service.js';
import {
  expectNoLeftovers,
  expireFiles,
  generate,
  outputKeys,
  query,
  rangeKeys,
  storageOf,
  untilJobsEnd,
  untilMerged,
} from '../../support/storage.js';

let service, api;
beforeAll(async () => {
  service = await startService({ ASSAY_MERGE_AFTER_SECONDS: '3600', ASSAY_SWEEP_INTERVAL_SECONDS: '1' });
});
beforeEach(async () => (api = await Client.ofNewProject(service)));
afterAll(() => service.remove());

const append = (text, options = {}) => api.upload('t', text, { append: true, ...options });
const numbers = (count) => Array.from({ length: count }, (_unused, n) => n);

describe('a long run of appends', () => {
  const COUNT = 24;
  let results;
  beforeEach(async () => {
    results = [];
    for (const n of numbers(COUNT)) results.push(await append(`n,price\n${n},${n}.50\n`));
  });

  it('is merged as it goes, and every version keeps its rows, its files’ records and its profile', async () => {
    await eventually(async () => expect((await storageOf(api, 't')).rangeCount).toBeLessThan(8));
    await expectNoLeftovers(api);
    expect(await outputKeys(api)).toHaveLength(1);
    for (const version of [1, 9, 23, 24])
      expect((await api.rows(`t@${version}`)).map(({ n }) => n)).toEqual(numbers(version));

    // A list and a job's result have only a version's own file, once there are many.
    const uploadIds = results.map((dataset) => dataset.uploadIds.at(-1));
    expect(results[19].uploadIds).toEqual(uploadIds.slice(0, 20));
    const [listed] = (await api.read('/v1/datasets?name=t')).items;
    for (const own of [listed, results[23]])
      expect(own).toMatchObject({
        uploadIds: [uploadIds[23]],
        reading: { files: [{ rowCount: 1 }], omittedFileCount: 23 },
      });
    const { datasets } = await api.data(
      '{ datasets(name: "t", first: 2) { nodes { uploadIds reading { files { rowCount } } } } }',
    );
    for (const whole of [
      await api.read('/v1/datasets/t@23'),
      (await api.read('/v1/datasets?name=t&history=true')).items[1],
      datasets.nodes[1],
    ]) {
      expect([whole.uploadIds, whole.reading.files.length]).toEqual([uploadIds.slice(0, 23), 23]);
      expect(whole.reading.omittedFileCount).toBeUndefined();
    }

    // The newest version is profiled unasked, and one that was passed at once when it is asked for.
    const profiled = async () =>
      (await api.read('/v1/jobs?kind=PROFILE&limit=100')).items.map((job) => job.inputs[0].id);
    await eventually(async () => expect(await profiled()).toContain(results[23].id));
    await untilJobsEnd(api);
    for (const { rowCount } of await Promise.all(
      [1, 2].map(() => api.read('/v1/datasets/t@22/profile?wait=60')),
    ))
      expect(rowCount).toBe(22);
    expect((await profiled()).filter((id) => id === results[21].id)).toHaveLength(1);
  });

  it('keeps its uploads for as long as a version has their rows', async () => {
    await untilJobsEnd(api);
    for (const version of [...numbers(22).map((n) => n + 1), 24])
      await api.delete(`/v1/datasets/t@${version}`).expect(204);
    await sql(service, 'UPDATE "Upload" SET "expiresAt" = now() WHERE "projectId" = $1', [api.projectId]);
    await untilMerged(api);
    await append('n,price\n99,free\n');
    expect((await api.rows('t')).map(({ price }) => price)).toEqual([
      ...numbers(23).map((n) => `${n}.50`),
      'free',
    ]);
    const { result } = await api.run({ ingest: { dataset: 't', name: 'again' } });
    expect(result).toMatchObject({ rowCount: 24, uploadIds: (await api.read('/v1/datasets/t')).uploadIds });
    await untilJobsEnd(api);
    for (const ref of ['again', 't', 't']) await api.delete(`/v1/datasets/${ref}`).expect(204);
    await expireFiles(api);
    await eventually(async () => expect(await objectKeys(api)).toEqual([]));
  });
});

it('keeps each version’s types and digits when ranges are merged', async () => {
  const decimals = { columnTypes: 'v:DECIMAL' };
  for (const value of ['1.5', '2.5', '3.125', '4.125']) await append(`v\n${value}\n`, decimals);
  await append('v,w\n5,x\n', decimals);
  const exports = () =>
    Promise.all(
      [1, 2, 3, 4, 5].map(async (version) => String(await api.download(`/v1/datasets/t@${version}/export`))),
    );
  const before = await exports();
  await untilMerged(api);
  expect((await storageOf(api, 't')).rangeCount).toBe(3);
  expect(await exports()).toEqual(before);
  expect(before[3]).toBe('v\n1.5\n2.5\n3.125\n4.125\n');
});

it('does not bring back the rows of a deleted version that were merged with the others', async () => {
  for (const n of [1, 2, 3]) await append(`n\n${n}\n`);
  await untilMerged(api);
  await untilJobsEnd(api);
  await api.delete('/v1/datasets/t@3').expect(204);
  expect(await storageOf(api, 't')).toMatchObject({ hasUnusedData: true });
  await Promise.all([4, 5].map((n) => append(`n\n${n}\n`)));
  await expectNoLeftovers(api);
  expect((await api.rows('t')).map(({ n }) => n).sort()).toEqual([1, 2, 4, 5]);
  expect(await storageOf(api, 't')).toMatchObject({ rangeCount: 1, hasUnusedData: false });
});

it('loses nothing, and leaves nothing, when it is killed between storing a merged file and using it', async () => {
  for (const n of numbers(3)) await append(`n\n${n}\n`);
  await untilJobsEnd(api);
  const before = await outputKeys(api);
  const blocker = new pg.Client(await databaseUrlOf(service));
  blocker.on('error', () => undefined);
  await blocker.connect();
  await blocker.query('BEGIN');
  await blocker.query('SELECT FROM "ManifestFile" WHERE "objectKey" = ANY($1) FOR SHARE', [before]);
  await sql(
    service,
    `UPDATE "Manifest" SET "changedAt" = '2000-01-01', "mergeAt" = now() WHERE "projectId" = $1`,
    [api.projectId],
  );
  await eventually(async () => expect(await outputKeys(api)).toHaveLength(4));
  const [orphan] = (await outputKeys(api)).filter((key) => !before.includes(key));
  // Sweeps go on meanwhile, and must spare it.
  await sleep(2500);
  expect(await outputKeys(api)).toContain(orphan);
  await service.stop('SIGKILL');
  await blocker.end();
  await service.start();

  expect(await api.rows('t')).toEqual(numbers(3).map((n) => ({ n })));
  await sql(service, 'UPDATE "Manifest" SET "claimedUntil" = now() WHERE "projectId" = $1', [api.projectId]);
  await expectNoLeftovers(api);
  expect(await outputKeys(api)).toEqual([expect.not.stringContaining(orphan)]);
  expect(await api.rows('t@2')).toEqual([{ n: 0 }, { n: 1 }]);
});

it('keeps the files of a slow export that a merge replaces, and deletes them after it', async () => {
  const [ROWS, COLUMNS] = [200_000, numbers(19).map((at) => `c${at}`)];
  const values = COLUMNS.map((name) => `1234567890123 AS ${name}`);
  for (const first of [0, ROWS]) {
    const id = await generate(api, undefined, ROWS, [], first);
    const { datasetId } = await api.run({
      query: { sql: `SELECT n, ${values} FROM t`, tables: [{ alias: 't', dataset: id }] },
    });
    await append(await api.download(`/v1/datasets/${datasetId}/export?format=parquet`));
  }
  await untilJobsEnd(api);
  const old = (await rangeKeys(api, 't')).flat();
  const request = get(`${service.url}/v1/datasets/t/export`, {
    headers: { authorization: `Bearer ${api.key}` },
  });
  const [response] = await once(request, 'response');
  await untilMerged(api);
  expect((await rangeKeys(api, 't')).flat()).toHaveLength(1);
  // As if the reader had stalled for longer than a replaced file is kept: only its renewal saves the files now.
  await sql(
    service,
    `UPDATE "DataFile" SET "keepUntil" = now() + interval '10 seconds' WHERE "objectKey" = ANY($1)`,
    [old],
  );
  await sleep(12_000);
  const lines = String(Buffer.concat(await response.toArray()))
    .trimEnd()
    .split('\n');
  expect([lines.length, lines.slice(1).every((line, n) => line.startsWith(`${n},`))]).toEqual([
    2 * ROWS + 1,
    true,
  ]);
  await expectNoLeftovers(api);
  expect((await outputKeys(api)).filter((key) => old.includes(key))).toEqual([]);
});

describe('an append with a key', () => {
  const KEY = { key: 'sku' };

  it('writes again only the ranges that hold a replaced row', async () => {
    // The bounds of the third range take in the key, but it does not hold it.
    for (const rows of ['a,1\nb,2', 'c,3\nd,4\ne,5', 'cc,6\nz,7', 'x,8'])
      await append(`sku,units\n${rows}\n`);
    const before = await rangeKeys(api, 't');
    expect(await append('units,sku\n40,d\n80,x\n9,new\n', KEY)).toMatchObject({
      rowCount: 9,
      reading: { replacedRowCount: 2 },
    });
    expect((await api.rows('t')).map(({ sku, units }) => sku + units).join()).toBe(
      'a1,b2,c3,e5,cc6,z7,d40,x80,new9',
    );
    expect((await rangeKeys(api, 't')).map(([key]) => before.flat().indexOf(key))).toEqual([0, -1, 2, -1]);
    expect((await api.rows('t@4')).map(({ units }) => units).join()).toBe('1,2,3,4,5,6,7,8');
    await expectNoLeftovers(api);
  });

  it('matches a key of several columns across types, in a table with added columns', async () => {
    await append('day,shop,units\n2024-01-01,1,10\n2024-01-01,2,20\n2024-01-02,1,30\n');
    await api.run({
      transform: {
        dataset: 't',
        steps: [{ derive: { name: 'twice', expression: 'units * 2' } }],
        saveAs: 't',
      },
    });
    await append('day,shop,units\n2024-01-01 00:00:00,2,21\n2024-01-02 10:00:00,1.5,31\n', {
      key: ['day', 'shop'],
    });
    expect(await query(api, 't', 'SELECT units, twice FROM t')).toEqual([
      { units: 10, twice: 20 },
      { units: 30, twice: 60 },
      { units: 21, twice: null },
      { units: 31, twice: null },
    ]);
  });

  it('leaves no file behind when it also makes a column text', async () => {
    // This one's sweeps are rare, so only the job itself can clean up.
    const other = await Client.ofNewProject();
    await other.upload('t', 'sku,price\na,1.50\nb,2.50\n');
    await other.upload('t', 'sku,price\nb,free\n', { append: true, ...KEY });
    expect((await other.rows('t')).map(({ price }) => price)).toEqual(['1.50', 'free']);
    await expectNoLeftovers(other);
  });

  it('gives the same rows when a day is sent twice at once', async () => {
    await append('sku,units\na,1\nb,2\n', KEY);
    await Promise.all([1, 2].map(() => append('sku,units\nb,3\nc,4\n', KEY)));
    expect(await api.rows('t')).toEqual([
      { sku: 'a', units: 1 },
      { sku: 'b', units: 3 },
      { sku: 'c', units: 4 },
    ]);
  });

  it('says what it cannot keep: the text of earlier numbers, and reading the uploads again', async () => {
    await append('sku,price\na,1.50\nb,2.50\n');
    await append('sku,price\nb,3.50\n', KEY);
    const { warnings } = await append('sku,price\nc,free\n', KEY);
    expect((await api.rows('t')).map(({ price }) => price)).toEqual(['1.5', '3.50', 'free']);
    expect(warnings).toContainEqual({
      code: 'ORIGINAL_TEXT_LOST',
      message: expect.stringMatching(/of 1 earlier value .*with a key replaced/),
    });
    expectProblem(
      await api.post('/v1/jobs', { ingest: { dataset: 't' } }),
      400,
      'INVALID_REQUEST',
      /would bring those back/,
    );
  });

  it.each([
    ['sku,units\nb,1\nb,2\n', 'sku', 'INVALID_VALUE', /2 of the new rows have "sku" = "b"/],
    ['sku,units\n,1\nb,2\n', 'sku', 'INVALID_VALUE', /a new row has no "sku"/],
    ['units\n1\n', 'sku', 'INVALID_VALUE', /a new row has no "sku"/],
    ['sku,units\nb,1\n', 'skus', 'UNKNOWN_COLUMN', /key: .*"skus"/],
  ])('refuses %j by %s, and leaves the dataset as it was', async (text, key, code, message) => {
    await append('sku,units\na,1\n');
    const { body } = await api.sendFile({ name: 't', append: true, key, wait: 60 }, text);
    expect(body).toMatchObject({
      status: 'FAILED',
      error: { code, message: expect.stringMatching(message) },
    });
    expect(await api.read('/v1/datasets/t')).toMatchObject({ version: 1 });
    await expectNoLeftovers(api);
  });

  it('is refused without append, before the file is stored', async () => {
    expectProblem(
      await api.sendFile({ name: 't', ...KEY }, 'sku\na\n'),
      400,
      'INVALID_REQUEST',
      /only an append takes a key/,
    );
    await expectNothingKept(api);
  });
});
