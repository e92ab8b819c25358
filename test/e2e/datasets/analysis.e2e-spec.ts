import { Client, expectProblem } from '../../support/client.js';
import { objectKeys } from '../../support/internals.js';
import { csv, homes, PRICE_MODEL } from '../../support/tables.js';

const CHEAP = { dataset: 'homes', steps: [{ filter: { where: 'price < 100' } }] };
const over = (sql, more = {}) => ({ query: { sql, tables: [{ alias: 't', dataset: 'homes' }], ...more } });

let api;
beforeEach(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes());
});

it('refuses wrong steps and SQL at submission', async () => {
  const refusal = (spec) => api.post('/v1/jobs', spec);
  const steps = [{ drop: { columns: ['area'] } }, { derive: { name: 'y', expression: 'area * 2' } }];
  expectProblem(
    await refusal({ transform: { dataset: 'homes', steps } }),
    422,
    'UNKNOWN_COLUMN',
    /^steps\[1\]\.derive: .*area/s,
  );
  expectProblem(
    await refusal({ transform: { dataset: 'homes', steps: [{ fillMising: {} }] } }),
    400,
    'INVALID_REQUEST',
    /Did you mean "fillMissing"/,
  );
  expectProblem(
    await refusal({
      transform: { dataset: 'homes', steps: [{ decode: { column: 'region', codeBook: 'homes' } }] },
    }),
    422,
    'INVALID_PARAMETER',
    /JSON/,
  );
  expectProblem(await refusal(over('SELECT prize FROM t')), 422, 'UNKNOWN_COLUMN', /price/);
  expectProblem(await refusal(over('DROP TABLE t')), 422, 'SQL_NOT_ALLOWED');
  expect((await api.read('/v1/jobs')).items.map((job) => job.kind)).toEqual(['PROFILE', 'INGEST']);
});

it('lets no step or query reach another project’s data', async () => {
  const other = await Client.ofNewProject();
  const secret = await other.upload('secret', 'region,pin\ncoast,1234\n');
  const key = (await objectKeys(other)).find((name) => name.endsWith('.parquet'));
  const path = `${api.service.env.ASSAY_DATA_DIR}/objects/${key}`;
  for (const sql of [`FROM '${path}'`, `FROM read_parquet('${path}')`])
    expectProblem(await api.post('/v1/jobs', over(sql)), 422, 'SQL_NOT_ALLOWED');
  for (const spec of [
    { query: { sql: 'FROM s', tables: [{ alias: 's', dataset: secret.id }] } },
    { transform: { dataset: 'homes', steps: [{ join: { dataset: secret.id, on: ['region'] } }] } },
    { transform: { dataset: 'homes', steps: [{ decode: { column: 'region', codeBook: secret.id } }] } },
  ]) {
    expectProblem(await api.post('/v1/jobs', spec), 404, 'NOT_FOUND');
  }
});

it('stores a result with no rows as a dataset like any other', async () => {
  await api.run(over('SELECT area FROM t WHERE area < ?', { parameters: [{ value: 0 }], saveAs: 'none' }));
  expect(await api.read('/v1/datasets/none/rows')).toEqual({
    columns: [{ name: 'area', type: 'FLOAT' }],
    rows: [],
    next: null,
  });
  expect(String(await api.download('/v1/datasets/none/export'))).toBe('area\n');
  expect((await api.read('/v1/datasets/none/profile?wait=60')).rowCount).toBe(0);
});

it('suggests for each alert a step that the API accepts unchanged', async () => {
  const rows = Array.from({ length: 1000 }, (_unused, n) => [
    `id${n}`,
    'same',
    n % 40 === 0 ? 1 : '',
    n % 50,
    2 * (n % 50),
    n === 7 ? 1e9 : n % 9,
    n === 0 ? 'no' : 'yes',
    n === 3 ? 'lots' : n % 70,
  ]);
  await api.upload(
    'odd',
    csv(['id', 'constant', 'sparse', 'x', 'twice', 'skewed', 'lopsided', 'numbers'], rows),
  );
  const { alerts } = await api.read('/v1/datasets/odd/profile?wait=60');
  expect(new Set(alerts.map((alert) => alert.code)).size).toBeGreaterThanOrEqual(7);
  for (const { step } of alerts.filter(({ code }) => code !== 'DATASET_WARNING'))
    await api.run({ transform: { dataset: 'odd', steps: [step] } });
});

describe('a dashboard', () => {
  const SCORES = csv(
    ['id', 'team', 'score'],
    [
      [1, 'a', 5],
      [2, 'b', ''],
      [3, 'a', 9],
      [4, 'b', 5],
      [5, 'c', 1],
    ],
  );

  it('pages through chosen columns, filtered and sorted', async () => {
    await api.upload('s', SCORES);
    const path = `/v1/datasets/s/rows?columns=id&filter=${encodeURIComponent("team <> 'c'")}&sort=score:desc&limit=2`;
    const first = await api.read(path);
    expect(first.rows).toEqual([{ id: 3 }, { id: 1 }]);
    const rows = `rows(columns: ["id"], filter: "team <> 'c'", sort: [{column: "score", descending: true}], after: "${first.next}") { rows next }`;
    expect((await api.data(`{ dataset(ref: "s") { ${rows} } }`)).dataset.rows).toEqual({
      rows: [{ id: 4 }, { id: 2 }],
      next: null,
    });
    expectProblem(
      await api.get(`/v1/datasets/s/rows?after=${first.next}`),
      400,
      'INVALID_REQUEST',
      /filter and sort/,
    );
    expectProblem(await api.get('/v1/datasets/s/rows?sort=scor'), 422, 'UNKNOWN_COLUMN', /"score"/);
  });

  it('aggregates with a READ key, and makes no job', async () => {
    await api.upload('s', SCORES);
    const reader = await api.withRole('READ');
    const aggregate =
      'aggregate(groupBy: ["team"], metrics: [{fn: MEAN, column: "score", as: "m"}], filter: "id > 1", sort: [{column: "m"}], limit: 2) { rows rowCount }';
    expect((await reader.data(`{ dataset(ref: "s") { ${aggregate} } }`)).dataset.aggregate).toEqual({
      rows: [
        { team: 'c', m: 1 },
        { team: 'b', m: 5 },
      ],
      rowCount: 3,
    });
    expectProblem(
      await reader.post('/v1/datasets/s/aggregate', { metrics: [{ fn: 'SUM', column: 'team' }] }),
      422,
      'WRONG_COLUMN_TYPE',
      /^aggregate: /,
    );
    expect((await api.read('/v1/jobs?kind=TRANSFORM')).items).toEqual([]);
  });

  it('walks lineage both ways', async () => {
    await api.upload('regions', 'region,tax\ncoast,2\n');
    await api.run({
      transform: {
        dataset: 'homes',
        saveAs: 'taxed',
        steps: [{ join: { dataset: 'regions', on: ['region'], how: 'LEFT' } }],
      },
    });
    await api.run({ train: { ...PRICE_MODEL, dataset: 'taxed', name: 'price' } });
    await api.run({ predict: { model: 'price', dataset: 'homes', saveAs: 'scored' } });
    const lineage = await api.data(`{
      down: dataset(ref: "regions") { children { nodes { name models { nodes { predictions { nodes { name } } } } } } }
      up: dataset(ref: "scored") { parents { name } parentModels { dataset { parents { name } job { kind } } } }
    }`);
    expect(lineage).toEqual({
      down: {
        children: {
          nodes: [{ name: 'taxed', models: { nodes: [{ predictions: { nodes: [{ name: 'scored' }] } }] } }],
        },
      },
      up: {
        parents: [{ name: 'homes' }],
        parentModels: [
          { dataset: { parents: [{ name: 'homes' }, { name: 'regions' }], job: { kind: 'TRANSFORM' } } },
        ],
      },
    });
    const { id } = await api.read('/v1/datasets/homes');
    expect((await api.read(`/v1/datasets?input=${id}`)).items.map((dataset) => dataset.name)).toEqual([
      'scored',
      'taxed',
    ]);
  });
});

describe('a repeated job', () => {
  it('takes the stored result, and makes no new version', async () => {
    const spec = { transform: { ...CHEAP, saveAs: 'cheap' } };
    const first = await api.run(spec);
    const keys = await objectKeys(api);
    expect(await api.run({ transform: { ...spec.transform, dataset: 'homes@1' } })).toMatchObject({
      reusedJobId: first.id,
      datasetId: first.datasetId,
      result: first.result,
    });
    const renamed = await api.run({ transform: { ...CHEAP, saveAs: 'other' } });
    expect(renamed.reusedJobId).toBe(first.id);
    expect(await objectKeys(api)).toEqual(keys);
    await api.delete('/v1/datasets/cheap').expect(204);
    expect(await api.rows('other')).toEqual(first.result.rows);
  });

  it('shares a model’s file between its names', async () => {
    const first = await api.run({ train: { ...PRICE_MODEL, name: 'a' } });
    expect(await api.run({ train: { ...PRICE_MODEL, name: 'b' } })).toMatchObject({
      reusedJobId: first.id,
      result: { name: 'b', version: 1 },
    });
    await api.delete('/v1/models/a').expect(204);
    await api.post('/v1/models/b/predict', { rows: [{ area: 1, region: 'coast' }] }).expect(200);
  });

  it('is run again when asked, when its input is new, when its output is gone, or when it is random', async () => {
    await api.run({ transform: CHEAP });
    const { body: asked } = await api.post('/v1/jobs?wait=60&reuse=false', { transform: CHEAP }).expect(200);
    await api.delete(`/v1/datasets/${asked.datasetId}`).expect(204);
    const afterDelete = await api.run({ transform: CHEAP });
    await api.upload('homes', homes(30));
    const onNewInput = await api.run({ transform: CHEAP });
    await api.run(over('SELECT random() AS r'));
    const random = await api.run(over('SELECT random() AS r'));
    expect([asked, afterDelete, onNewInput, random].map((job) => job.reusedJobId)).toEqual([
      null,
      null,
      null,
      null,
    ]);
  });
});
