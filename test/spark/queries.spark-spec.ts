import { Client, eventually, expectProblem } from '../support/client.js';
import { objectKeys } from '../support/internals.js';
import { homes, PRICE_MODEL } from '../support/tables.js';
import { ended, grant, projectWithSpark, runOn, succeedOn } from './support.js';

let api;
const query = (sql, more = {}) => ({
  query: { sql, tables: [{ alias: 'the homes', dataset: 'homes' }], engine: 'SPARK', ...more },
});
const transform = (steps, dataset = 'homes') => ({ transform: { dataset, steps, engine: 'SPARK' } });

beforeAll(async () => {
  api = await projectWithSpark();
  await api.upload('homes', homes());
  await api.upload('shifts', 'start\n08:00:00\n');
});

it.concurrent('runs a notebook’s Spark SQL as it is', async () => {
  const { result, datasetId } = await succeedOn(
    api,
    'SPARK',
    query(`-- a ; in a comment
      WITH one AS (SELECT /*+ COALESCE(1) */ * FROM \`the homes\` WHERE area = 20.5)
      SELECT region, word, "a;b" AS text, size(split('1|2', '\\\\|')) AS n, named_struct('x', 1, 'y', array(0.5)) AS s, map('k', 1) AS m,
        X'ff00' AS bytes, to_timestamp('2020-01-01T10:00:00+02:00') AS at, INTERVAL 1 DAY AS span, NULL AS nothing, 1 AS n
      FROM one LATERAL VIEW explode(array('p', 'q')) t AS word ORDER BY word DESC; -- done`),
  );
  const row = { region: 'coast', text: 'a;b', n: 2, 's.x': 1, 's.y': [0.5], m: '{"k":1}', bytes: 'ff00' };
  const rest = { at: '2020-01-01T08:00:00', span: "INTERVAL '1' DAY", nothing: null, n_2: 1 };
  expect(result.rows).toEqual(['q', 'p'].map((word) => ({ ...row, ...rest, word })));
  expect(await api.rows(datasetId)).toEqual(result.rows);
  const { warnings } = await api.read(`/v1/datasets/${datasetId}`);
  expect(warnings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['NESTED_AS_JSON', 'BINARY_AS_TEXT']),
  );
});

it.concurrent('binds parameters as values', async () => {
  const text = "it's \\' ${env:HOME} :b";
  const parameters = [
    { name: 'a', value: text },
    { name: 'b', value: '2020-02-29', type: 'DATE' },
    { name: 'c', value: [1.5, null] },
  ];
  const named = await succeedOn(api, 'SPARK', query('SELECT :a AS a, :b + 1 AS b, :c AS c', { parameters }));
  expect(named.result.rows).toEqual([{ a: text, b: '2020-03-01', c: [1.5, null] }]);
  const unnamed = await succeedOn(
    api,
    'SPARK',
    query('SELECT ? - ? AS x, ? AS y, ? AS z, ? AS none', {
      parameters: [
        { value: 0 },
        { value: -5 },
        { value: '9007199254740993', type: 'INTEGER' },
        { value: '2020-01-01T01:00:00+01:00', type: 'TIMESTAMP' },
        {},
      ],
    }),
  );
  expect(unnamed.result.rows).toEqual([
    { x: 5, y: '9007199254740993', z: '2020-01-01T00:00:00', none: null },
  ]);
});

it.concurrent('keeps the order of rows across the parts that it writes and reads', async () => {
  const many = await succeedOn(
    api,
    'SPARK',
    query('SELECT id, md5(string(id)) AS hash FROM range(0, 6000, 1, 12)'),
  );
  // Before they are merged, and after Spark's marker file is swept.
  await eventually(async () =>
    expect((await objectKeys(api)).filter((key) => key.includes(many.id))).toHaveLength(12),
  );
  const odd = await succeedOn(api, 'SPARK', transform([{ filter: { where: 'id % 2 = 1' } }], many.datasetId));
  const ids = Array.from({ length: 3000 }, (_unused, at) => 2 * at + 1);
  expect((await api.rows(odd.datasetId)).map(({ id }) => id)).toEqual(ids);
  expect(odd.result.rows.map(({ id }) => id)).toEqual(ids.slice(0, 1000));
});

it.concurrent(
  'publishes an ordinary dataset, profiles it on the cluster, and leaves nothing else',
  async () => {
    const job = await succeedOn(
      api,
      'SPARK',
      query('SELECT area, region, price FROM `the homes`', { saveAs: 'copied' }),
    );
    const source = await api.read('/v1/datasets/homes');
    expect(await api.read('/v1/datasets/copied')).toMatchObject({
      version: 1,
      rowCount: 60,
      jobId: job.id,
      inputIds: [source.id],
    });
    const { result: model } = await api.run({ train: { ...PRICE_MODEL, dataset: 'copied' } });
    expect(model.coefficients[0].estimate).toBeCloseTo(2, 9);

    const { items } = await api.read('/v1/jobs?kind=PROFILE');
    expect(await ended(api, items[0])).toMatchObject({
      status: 'SUCCEEDED',
      spec: { profile: { dataset: job.datasetId, engine: 'SPARK' } },
    });
    expect((await api.read('/v1/datasets/copied/profile')).columns[1].topValues[0]).toEqual({
      value: 'inland',
      count: 40,
    });
    await eventually(async () => {
      const keys = (await objectKeys(api)).filter((key) => key.includes(job.id) || key.includes(items[0].id));
      expect(keys).toEqual([expect.stringMatching(/\.parquet$/)]);
    });
  },
);

it.each([
  [query('DROP TABLE `the homes`'), 'SQL_NOT_ALLOWED', /one SELECT/],
  [query('SELECT 1; SELECT 2'), 'SQL_NOT_ALLOWED', /one SELECT/],
  [
    query('WITH x AS (SELECT 1) INSERT OVERWRITE DIRECTORY "out" USING csv SELECT * FROM x'),
    'INVALID_SQL',
    /PARSE_SYNTAX_ERROR/,
  ],
  [query('SELECT 1,\n  prize FROM `the homes`'), 'UNKNOWN_COLUMN', /`prize`.*`price`.*line 2 pos 2$/],
  [query('SELECT :missing'), 'INVALID_SQL', /missing/],
  [
    transform([{ derive: { name: 'x', expression: 'sum(area)' } }]),
    'INVALID_SQL',
    /^steps\[0\]\.derive: .*one row/,
  ],
  [transform([{ filter: { where: 'prize > 1' } }]), 'UNKNOWN_COLUMN', /^steps\[0\]\.filter: .*`prize`/],
  [
    transform([{ outliers: { method: 'DBSCAN' } }]),
    'UNSUPPORTED_ON_ENGINE',
    /^steps\[0\]\.outliers: .*DBSCAN/,
  ],
  [
    transform([{ cast: { column: 'region', type: 'TIME' } }]),
    'UNSUPPORTED_ON_ENGINE',
    /^steps\[0\]\.cast: .*TIME/,
  ],
  [transform([{ cast: { column: 'region', type: 'DATE', format: '%A %Y' } }]), 'UNSUPPORTED_ON_ENGINE', /%A/],
  [{ profile: { dataset: 'shifts', engine: 'SPARK' } }, 'UNSUPPORTED_ON_ENGINE', /TIME, of column "start"/],
])('refuses at submission: %j', async (spec, code, detail) => {
  expectProblem(await api.post('/v1/jobs', spec), 422, code, detail);
});

it('fails a query on a bad value at once, with Spark’s reason', async () => {
  const job = await runOn(api, 'SPARK', query('SELECT CAST(region AS INT) FROM `the homes`'));
  expect(job).toMatchObject({
    attempts: 1,
    error: { code: 'INVALID_VALUE', message: expect.stringMatching(/CAST_INVALID_INPUT.*'coast'/) },
  });
});

it('is off until the operator grants it to a project', async () => {
  const other = await Client.ofNewProject();
  const spec = query('SELECT 1', { tables: [] });
  expectProblem(await other.post('/v1/jobs', spec), 403, 'FORBIDDEN', /mayUseSpark/);
  await other.call('patch', `/v1/projects/${other.projectId}`).send({ mayUseSpark: true }).expect(403);
  await grant(other);
  await succeedOn(other, 'SPARK', spec);
  await grant(other, false);
  expectProblem(await other.post('/v1/jobs', spec), 403, 'FORBIDDEN');
});
