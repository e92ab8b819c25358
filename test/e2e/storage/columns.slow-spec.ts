// What jobs write and fetch. Merges wait here, so that the files stay as the jobs left them.
import { Client, eventually, expectProblem } from '../../support/client.js';
import { objectKeys, storeOf } from '../../support/internals.js';
import { startService } from '../../support/service.js';
import {
  expectNoLeftovers,
  generate,
  outputKeys,
  query,
  rangeKeys,
  storageOf,
  untilJobsEnd,
  untilMerged,
} from '../../support/storage.js';

const ROWS = 300_000;

let service, api;
beforeAll(async () => (service = await startService({ ASSAY_MERGE_AFTER_SECONDS: '3600' })));
beforeEach(async () => (api = await Client.ofNewProject(service)));
afterAll(() => service.remove());

const transform = async (dataset, steps, more = {}) =>
  (await api.run({ transform: { dataset, steps, ...more } })).datasetId;
const derive = (name, expression) => ({ derive: { name, expression } });

/** The fields of a file, as a client's own Parquet reader would find them. */
async function fieldsOf(bytes) {
  const other = await Client.ofNewProject(service);
  return (await other.upload('file', bytes)).columns.map(({ name }) => name);
}
const objectOf = async (key) => Buffer.concat(await (await storeOf(service).get(key)).toArray());

/** The fields of each file that the work stores. */
async function writtenBy(work) {
  const before = await outputKeys(api);
  await work();
  const added = (await outputKeys(api)).filter((key) => key.endsWith('.parquet') && !before.includes(key));
  return Promise.all(added.map(async (key) => fieldsOf(await objectOf(key))));
}

it('writes only the columns that a step, a prediction or a detector adds or replaces', async () => {
  await generate(api, 't', 2000, ['a', 'b', 'c']);
  await api.run({
    train: { dataset: 't', name: 'm', algorithm: 'LINEAR_REGRESSION', target: 'a', features: ['b'] },
  });
  await api.upload('once', 'n,x\n1.0,one\n2.5,none\n');
  await api.upload('twice', 'n,x\n1,one\n1,again\n');
  const flags = ['is_outlier', 'outlier_score', 'outlier_columns'];
  const onT = (...steps) => ({ transform: { dataset: 't', steps } });
  for (const [spec, written] of [
    [
      onT(
        { select: { columns: ['c', 'a', 'n'] } },
        { drop: { columns: ['n'] } },
        { rename: { column: 'a', as: 'b' } },
      ),
      [],
    ],
    [onT(derive('d', 'a + b'), { cast: { column: 'c', type: 'STRING' } }), [['c', 'd']]],
    [onT(derive('r', 'random()'), derive('s', 'r + 1'), { drop: { columns: ['r'] } }), [['s']]],
    [onT({ outliers: { method: 'IQR', columns: ['a'] } }), [flags]],
    [{ outliers: { dataset: 't', method: 'Z_SCORE' } }, [flags]],
    [{ outliers: { dataset: 't', method: 'ISOLATION_FOREST' } }, [flags]],
    [{ predict: { dataset: 't', model: 'm' } }, [['prediction']]],
    [onT({ filter: { where: 'n > 0' } }), [['n', 'a', 'b', 'c']]],
    [onT({ join: { dataset: 'once', on: ['n'], how: 'LEFT' } }), [['x']]],
    [onT({ join: { dataset: 'twice', on: ['n'], how: 'LEFT' } }), [['n', 'a', 'b', 'c', 'x']]],
    [onT({ sort: { by: [{ column: 'a' }] } }), [['n', 'a', 'b', 'c']]],
  ])
    expect([spec, await writtenBy(() => api.run(spec))]).toEqual([spec, written]);
});

it('reads a large table with added columns as it reads the same in one file', async () => {
  let six = await generate(api, undefined, ROWS, ['a', 'b', 'c']);
  for (let at = 0; at < 5; at++)
    six = await transform(six, [derive(`x${at}`, `if(n % 7 = 0, NULL, a % ${1000 + at})`)]);
  await api.run({
    train: { dataset: six, name: 'm', algorithm: 'DECISION_TREE', target: 'b', features: ['x0', 'c'] },
  });
  const { datasetId: scored } = await api.run({ predict: { dataset: six, model: 'm' } });
  const one = await transform(scored, [], { rewrite: true });
  expect(await storageOf(api, scored)).toMatchObject({ rangeCount: 1, fileCount: 7, hasUnusedData: false });
  expect(await storageOf(api, one)).toMatchObject({ fileCount: 1, sharedBytes: 0 });
  expect(await query(api, scored, 'SELECT count(*) AS right FROM t WHERE x3 = a % 1003')).toEqual([
    { right: ROWS - Math.ceil(ROWS / 7) },
  ]);

  const { datasetId: again } = await api.run({
    predict: { dataset: await transform(six, [], { rewrite: true }), model: 'm' },
  });
  const readers = [
    (id) =>
      query(
        api,
        id,
        'SELECT x1 % 3 AS k, sum(b % 99), max(prediction) FROM t WHERE n BETWEEN 150000 AND 250000 GROUP BY 1 ORDER BY 1',
      ),
    (id) => query(api, id, 'SELECT n, x4, prediction FROM t WHERE x0 = 5'),
    async (id) => (await api.read(`/v1/datasets/${id}/rows?filter=x2 = 17&sort=c:desc`)).rows,
    async (id) =>
      (
        await api.post(`/v1/datasets/${id}/aggregate`, {
          filter: 'n > 290000',
          metrics: [{ fn: 'SUM', column: 'x1' }],
        })
      ).body.rows,
    async (id) =>
      api.rows(
        await transform(id, [
          { outliers: { method: 'ISOLATION_FOREST', columns: ['x0', 'a'], action: 'REMOVE' } },
          { sample: { count: 99 } },
        ]),
      ),
    async (id) =>
      String(await api.download(`/v1/datasets/${id}/export`))
        .split('\n')
        .filter((_line, at) => at % 997 === 0),
  ];
  for (const read of readers) {
    const expected = await read(again);
    expect(expected.length).toBeGreaterThan(0);
    expect(await read(scored)).toEqual(expected);
  }
});

it('needs only the files of the columns and the ranges that a job reads', async () => {
  const csvFrom = async (first) =>
    api.download(
      `/v1/datasets/${await generate(api, undefined, ROWS, ['a', 'b'], first)}/export?format=parquet`,
    );
  await api.upload('t', await csvFrom(0));
  await api.upload('t', await csvFrom(ROWS), { append: true });
  const wide = await transform(await transform('t', [derive('c', 'n * 2')]), [derive('d', 'n * 3')]);
  await untilJobsEnd(api);
  // All that is left: the first range's n, a and b, and the second range's c.
  const [[, firstC, firstD], [secondBase, , secondD]] = await rangeKeys(api, wide);
  await storeOf(service).delete([firstC, firstD, secondBase, secondD]);
  await service.stop();
  await service.start();

  expect(await query(api, wide, 'SELECT count(*) AS rows, max(n) AS last FROM t WHERE n < 10')).toEqual([
    { rows: 10, last: 9 },
  ]);
  const filter = `c >= ${4 * ROWS - 4}`;
  const last = [{ c: 4 * ROWS - 4 }, { c: 4 * ROWS - 2 }];
  expect((await api.read(`/v1/datasets/${wide}/rows?columns=c&filter=${filter}`)).rows).toEqual(last);
  const { result } = await api.run({
    transform: { dataset: wide, steps: [{ filter: { where: filter } }, { select: { columns: ['c'] } }] },
  });
  expect(result).toMatchObject({ rows: last, steps: [{ droppedRowCount: 2 * ROWS - 2 }, {}] });
  // An append reads none of the earlier rows.
  expect(await api.upload('t', 'n,a,b\n-1,2,3\n', { append: true })).toMatchObject({
    rowCount: 2 * ROWS + 1,
  });
  expectProblem(await api.get(`/v1/datasets/${wide}/rows?columns=d`), 500, 'INTERNAL');
});

it('counts a shared file once, and keeps it until its last user is deleted', async () => {
  const base = await generate(api, undefined, 20_000, ['a', 'b']);
  const storedBytes = async () =>
    (await Client.operator(service).read('/v1/projects')).items.find(({ id }) => id === api.projectId)
      .storedBytes;
  const { bytes } = await storageOf(api, base);
  const renamed = await transform(base, [{ rename: { column: 'a', as: 'z' } }]);
  expect(await storedBytes()).toBe(bytes);
  const added = await transform(renamed, [derive('one', '1')]);
  const storage = await storageOf(api, added);
  expect([storage.sharedBytes, await storedBytes()]).toEqual([bytes, storage.bytes]);

  const rows = await api.rows(added);
  for (const id of [base, renamed]) await api.delete(`/v1/datasets/${id}`).expect(204);
  expect(await api.rows(added)).toEqual(rows);
  expect(await api.data(`{ dataset(ref: "${added}") { storage { fileCount sharedBytes } } }`)).toEqual({
    dataset: { storage: { fileCount: 2, sharedBytes: 0 } },
  });
  await api.delete(`/v1/datasets/${added}`).expect(204);
  expect(await outputKeys(api)).toEqual([]);
});

it('shows a dropped column nowhere, and removes its bytes with a rewrite', async () => {
  await api.upload('t', 'n,secret\n1,the-marked-value\n2,other\n');
  await transform('t', [{ drop: { columns: ['secret'] } }], { saveAs: 't' });
  const exported = await api.download('/v1/datasets/t/export?format=parquet');
  expect([await fieldsOf(exported), exported.includes('marked')]).toEqual([['n'], false]);
  await api.upload('t', 'n,secret\n3,new\n', { append: true });
  expect((await api.rows('t')).map((row) => row.secret)).toEqual([null, null, 'new']);
  expect(await storageOf(api, 't')).toMatchObject({ hasUnusedData: true });

  await transform('t', [], { rewrite: true, saveAs: 't' });
  const holders = async () => {
    let count = 0;
    for (const key of await objectKeys(api))
      count += Number((await objectOf(key)).includes('the-marked-value'));
    return count;
  };
  expect(await holders()).toBe(2);
  await untilJobsEnd(api);
  for (const version of [1, 2, 3]) await api.delete(`/v1/datasets/t@${version}`).expect(204);
  await eventually(async () => expect(await holders()).toBe(0));
  expect(await storageOf(api, 't')).toMatchObject({ hasUnusedData: false });
});

it('merges too many files side by side, and leaves the largest alone', async () => {
  let table = await generate(api, undefined, ROWS, ['a', 'b']);
  const [[base]] = await rangeKeys(api, table);
  for (let at = 0; at < 8; at++) table = await transform(table, [derive(`x${at}`, `n % ${at + 2}`)]);
  await untilMerged(api);
  expect(await rangeKeys(api, table)).toEqual([[base, expect.stringContaining('/mrg_')]]);
  expect(await query(api, table, 'FROM t WHERE x0 <> n % 2 OR x7 <> n % 9 OR x3 IS NULL')).toEqual([]);
  await expectNoLeftovers(api);
});

it('shares files inside a workflow, from an older version, and twice at once', async () => {
  await api.upload('t', 'n\n1\n');
  await api.upload('t', 'n\n2\n', { append: true });
  const jobs = [
    { transform: { dataset: 't@1', steps: [derive('old', 'n + 10')], saveAs: 'old' } },
    { transform: { dataset: 't', steps: [derive('a', 'n + 20')], saveAs: 'u' } },
    { transform: { dataset: 'u', steps: [derive('b', 'a + 10')], saveAs: 'u' } },
  ];
  await untilMerged(api);
  for (const { body } of await Promise.all([1, 2].map(() => api.post('/v1/workflows?wait=60', { jobs }))))
    expect(body.status).toBe('SUCCEEDED');
  expect(await api.rows('old')).toEqual([{ n: 1, old: 11 }]);
  expect(await fieldsOf(await api.download('/v1/datasets/t@1/export?format=parquet'))).toEqual(['n']);
  expect(await api.rows('u')).toEqual([
    { n: 1, a: 21, b: 31 },
    { n: 2, a: 22, b: 32 },
  ]);
  await expectNoLeftovers(api);
});
