// DuckDB's results are the expected ones: other suites check them against independent figures.
import { Step } from '#contract';
import { eventually } from '../support/client.js';
import { awkwardTable, ODD } from './awkward-table.js';
import { expectSameOnBoth, projectWithSpark, runOn, succeedOn, toDigits } from './support.js';

const lenient = (column, type, more = {}) => ({
  cast: { column, type, as: `${column} as ${type}`, onError: 'NULL', ...more },
});
const metrics = (fns, columns) => fns.flatMap((fn) => columns.map((column) => ({ fn, column })));
const only = (...columns) => ({ select: { columns: ['id', ...columns] } });
const joined = (how, more = {}) => [
  only('kind', 'numbers'),
  { join: { dataset: 'other', on: ['kind'], how, ...more } },
];

const EXACT = {
  'no steps': [],
  'columns and expressions': [
    { drop: { columns: ['w*'] } },
    { rename: { column: ODD.text, as: '`.`' } },
    { derive: { name: 'twice', expression: 'id * 2 + _metadata -- a comment' } },
    { derive: { name: 'later', expression: "moment + INTERVAL '1' DAY" } },
    { filter: { where: "kind <> 'b' OR money > 30" } },
    { dropMissing: { columns: ['moment', 'numbers'], how: 'ALL' } },
    { dropMissing: { columns: ['flag'] } },
  ],
  'casts of text': [
    only('numeral', 'written', 'day_first', 'answer'),
    ...['INTEGER', 'FLOAT'].map((type) => lenient('numeral', type)),
    ...['DATE', 'TIMESTAMP'].map((type) => lenient('written', type)),
    lenient('day_first', 'DATE', { format: '%d/%m/%y' }),
    lenient('answer', 'BOOLEAN'),
  ],
  'casts of other types': [
    lenient('wild', 'INTEGER'),
    ...[
      [ODD.number, 'BOOLEAN'],
      ['money', 'INTEGER'],
      ['big', 'FLOAT'],
      ['flag', 'INTEGER'],
      ['moment', 'DATE'],
    ].map(([column, type]) => lenient(column, type, { onError: 'FAIL' })),
    {
      cast: {
        columns: ['wild', ODD.number, ODD.date, 'moment', 'money', 'flag', 'numbers', 'words'],
        type: 'STRING',
      },
    },
  ],
  fillMissing: [
    { fillMissing: { column: ODD.number, strategy: 'MEDIAN', groupBy: ['kind'] } },
    { fillMissing: { column: 'money', strategy: 'MEAN' } },
    { fillMissing: { columns: [ODD.text, 'numbers'], strategy: 'MODE' } },
    { fillMissing: { column: 'moment', value: '2020-01-01T10:00:00+02:00' } },
    { fillMissing: { column: 'words', value: ["it's", null] } },
    { fillMissing: { column: 'flag', value: false } },
  ],
  'split and explode': [
    only('pieces', 'numbers', 'words', 'written'),
    { split: { column: 'pieces', separator: '||', type: 'INTEGER', onError: 'NULL' } },
    { split: { column: 'written', separator: '.' } },
    { explode: { columns: ['numbers', 'words'], position: 'at', keepEmpty: true } },
    { explode: { column: 'pieces', as: 'piece' } },
  ],
  'durations, buckets and codes': [
    { parseDuration: { column: 'span', as: 'seconds', onError: 'NULL' } },
    {
      bucketize: {
        column: 'wild',
        splits: ['-Infinity', 0, 1e16],
        labels: ['low', "it's high"],
        onError: 'NULL',
      },
    },
    { indexStrings: { column: ODD.text, as: 'index' } },
    { indexStrings: { column: ODD.number } },
    {
      decode: {
        column: 'code',
        map: ['01', '0-5', 'A00-B99'].map((code) => ({ code, label: `is ${code}` })),
      },
    },
  ],
  'sort, duplicates and limit': [
    { sort: { by: [{ column: 'numbers', descending: true }, { column: 'kind' }] } },
    { dropDuplicates: { columns: ['kind', 'numbers'] } },
    { limit: { count: 19 } },
    { sort: { by: [{ column: 'wild' }] } },
  ],
  sample: [{ sample: { fraction: 0.7, seed: 5 } }, { sample: { count: 9, seed: 2_000_000_000 } }],
  union: [
    only('kind', 'wild', 'money', ODD.date),
    { sort: { by: [{ column: 'kind' }] } },
    { union: { dataset: 'other', allowMissingColumns: true } },
  ],
  ...Object.fromEntries(
    ['INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI'].map((how) => [`a join, ${how}`, joined(how)]),
  ),
  aggregate: [
    {
      aggregate: {
        groupBy: ['words', 'flag'],
        metrics: [
          { fn: 'COUNT' },
          { fn: 'QUANTILE', column: 'big', probability: 0.3 },
          ...metrics(['MIN', 'MAX', 'COUNT'], ['numbers', 'kind', 'wild', 'moment']),
          ...metrics(['MEDIAN', 'DISTINCT'], [ODD.date, 'wild']),
          ...metrics(['SUM', 'MEAN'], ['id', 'money', 'flag']),
        ],
      },
    },
  ],
  pivot: [{ pivot: { groupBy: [ODD.meta], column: ODD.text, metric: { fn: 'SUM', column: 'id' } } }],
  'the outliers of IQR': [
    { outliers: { method: 'IQR', columns: [ODD.number, 'money', 'wild'], multiplier: 0.2 } },
  ],
  'the outliers of Z_SCORE': [
    { outliers: { method: 'Z_SCORE', columns: ['id', 'big'], threshold: 1.5, action: 'REMOVE' } },
  ],
  'no rows': [{ filter: { where: 'id < 0' } }],
};

// The tests run side by side, since one small job keeps only one core busy.
let api;
const transform = (steps, dataset = 'awkward') => ({ transform: { dataset, steps } });

beforeAll(async () => {
  api = await projectWithSpark();
  await api.run({ query: { sql: awkwardTable(47), tables: [], saveAs: 'awkward' } });
  const other = `SELECT ['a', 'a', 'q', NULL, 'é'][range + 1] AS kind, range AS id, 'x' AS wild, 7 AS money,
    TIMESTAMP '2020-01-01 10:00:00' AS "${ODD.date}" FROM range(5)`;
  await api.run({ query: { sql: other, tables: [], saveAs: 'other' } });
});

it('has a case for every kind of step', () => {
  const tried = Object.values(EXACT).flatMap((steps) => steps.flatMap(Object.keys));
  expect(new Set(tried)).toEqual(new Set(Object.keys(Step.shape)));
});

it.concurrent.each(Object.entries(EXACT))(
  'agrees with DuckDB to the last digit: %s',
  async (_name, steps) => {
    const { datasetId, result } = await expectSameOnBoth(api, transform(steps));
    const exported = String(await api.download(`/v1/datasets/${datasetId}/export?format=csv`));
    expect(exported).toContain(result.columns.at(-1).name);
  },
);

it.concurrent('agrees on sums and deviations of floats to fourteen digits', async () => {
  const steps = [
    {
      aggregate: {
        groupBy: [ODD.meta],
        metrics: metrics(['SUM', 'MEAN', 'STDDEV'], [ODD.number, 'wild', 'money']),
      },
    },
  ];
  await expectSameOnBoth(api, transform(steps), { expected: (value) => toDigits(value, 14) });
});

it.concurrent('sums a million floats without losing a digit', async () => {
  const { datasetId } = await api.run({
    query: { sql: 'SELECT CAST(0.1 AS DOUBLE) AS x FROM range(1000000)', tables: [] },
  });
  const sum = [{ aggregate: { metrics: [{ fn: 'SUM', column: 'x', as: 'x' }] } }];
  expect((await succeedOn(api, 'SPARK', transform(sum, datasetId))).result.rows).toEqual([{ x: 100_000 }]);
});

it.concurrent('reads parts that lack a column or hold it in an earlier type, in their order', async () => {
  await api.upload('grown', 'n,x,when\n1,1.5e-7,2020-01-01\n2,2.5,2020-01-02\n');
  await api.upload('grown', 'n,x,when\n3,1e20,2020-01-03\n', { append: true });
  await api.upload('grown', 'N,x,when,more\n4.5,text,2020-01-04 10:00:00,true\n', { append: true });
  const { result } = await expectSameOnBoth(api, transform([], 'grown'));
  expect(result.rows.map((row) => row.n)).toEqual([1, 2, 3, 4.5]);
});

it.concurrent(
  'reads files side by side, renamed columns, and a version that ends inside a merged file',
  async () => {
    for (const n of [1, 2, 3])
      await api.upload('daily', `n,x,gone\n${n},a${n},1\n${n + 10},b${n},2\n`, { append: true });
    await eventually(async () => expect((await api.read('/v1/datasets/daily/storage')).rangeCount).toBe(1));
    const steps = [
      { derive: { name: 'x', expression: 'n * 2' } },
      { rename: { column: 'gone', as: '_metadata' } },
      { rename: { column: 'n', as: 'gone' } },
    ];
    await api.run({ transform: { dataset: 'daily@2', steps, saveAs: 'changed' } });
    await api.upload('changed', 'gone,x,n\n7,14,new\n', { append: true });
    await api.run({
      transform: {
        dataset: 'changed',
        steps: [{ derive: { name: 'y', expression: 'x + 1' } }],
        saveAs: 'changed',
      },
    });
    const { result } = await expectSameOnBoth(api, transform([], 'changed'));
    expect(result.rows.map(Object.values)).toEqual([
      [1, 2, 1, null, 3],
      [11, 22, 2, null, 23],
      [2, 4, 1, null, 5],
      [12, 24, 2, null, 25],
      [7, 14, null, 'new', 15],
    ]);
  },
);

it.concurrent(
  'adds columns to what Spark wrote, and reads predictions that were joined from pieces',
  async () => {
    const sql = 'SELECT id AS n, CAST(id % 10 AS DOUBLE) AS x FROM range(0, 300000, 1, 1)';
    const { datasetId } = await succeedOn(api, 'SPARK', { query: { sql, tables: [] } });
    const doubled = await api.run(transform([{ derive: { name: 'y', expression: 'x * 2' } }], datasetId));
    await api.run({
      train: {
        dataset: doubled.datasetId,
        name: 'twice',
        algorithm: 'LINEAR_REGRESSION',
        target: 'y',
        features: ['x'],
      },
    });
    const local = await api.run({ transform: { dataset: doubled.datasetId, steps: [], rewrite: true } });
    for (const { datasetId: dataset } of [doubled, local]) {
      const scored = await api.run({ predict: { dataset, model: 'twice' } });
      const query = {
        sql: 'SELECT count(*) AS fitting FROM t WHERE abs(prediction - 2 * (n % 10)) < 0.001 AND y = 2 * x',
        tables: [{ alias: 't', dataset: scored.datasetId }],
      };
      expect((await expectSameOnBoth(api, { query })).result.rows).toEqual([{ fitting: 300_000 }]);
    }
  },
);

it.concurrent.each([
  ['cast', [{ filter: { where: 'id = 7' } }, { cast: { column: 'numeral', type: 'INTEGER' } }]],
  ['sum', [{ filter: { where: 'big > 0' } }, { aggregate: { metrics: [{ fn: 'SUM', column: 'big' }] } }]],
])('fails an impossible %s with the same message, and does not retry', async (_name, steps) => {
  const local = await runOn(api, 'DUCKDB', transform(steps));
  expect(local.error.code).toBe('INVALID_VALUE');
  expect(await runOn(api, 'SPARK', transform(steps))).toMatchObject({ error: local.error, attempts: 1 });
});

describe('where two types meet', () => {
  const LEFT = `FROM (VALUES (9007199254740993, 1.25::DECIMAL(38, 2), [1.25]::DECIMAL(38, 2)[], DATE '2024-01-31', 1),
    (9007199254740992, 0.1, [0.1, NULL], NULL, NULL), (4611686018427387904, NULL, NULL, DATE '2024-02-01', 3), (NULL, 0.12, [], NULL, 4)) t(id, m, ms, d, n)`;
  const RIGHT = `FROM (VALUES (9007199254740992::DOUBLE, 0.123456::DECIMAL(38, 6), [0.123456]::DECIMAL(38, 6)[], TIMESTAMP '2024-01-31 10:00:00', 0.1::DOUBLE),
    (4611686018427387904, 1.25, [1.25], TIMESTAMP '2024-02-01', 3)) t(id, m, ms, d, n)`;
  const join = (on, more = {}) => ({ join: { dataset: 'right', on: [on], ...more } });
  const fill = (column, value) => ({ fillMissing: { column, value } });
  const union = { union: { dataset: 'right', allowMissingColumns: true } };
  beforeAll(async () => {
    for (const [saveAs, sql] of Object.entries({ left: LEFT, right: RIGHT }))
      await api.run({ query: { sql, tables: [], saveAs } });
  });

  it.concurrent.each([
    ['a union', [{ drop: { columns: ['id'] } }, union]],
    ['a join of ids with floats', [join('id')]],
    ['a join of decimals with floats', [join('m', { rightOn: ['n'] })]],
    ['a join of decimals', [join('m', { how: 'FULL' })]],
    ['a join of lists', [join('ms')]],
    ['a join of dates with timestamps', [join('d', { how: 'FULL' })]],
    ['fills', [fill('id', 0.5), fill('m', 0.125), fill('d', '2024-03-01T10:00:00+02:00'), fill('n', 0.5)]],
    ['a filter of decimals', [{ filter: { where: 'm <> 1.251' } }]],
    [
      'a filter with a zone',
      [{ drop: { columns: ['id'] } }, union, { filter: { where: "d >= '2024-01-31T11:00:00+02:00'" } }],
    ],
    ['a 32-bit float', [{ derive: { name: 'rate', expression: 'CAST(m AS FLOAT)' } }]],
    [
      'codes',
      [{ decode: { column: 'm', map: ['0.1', '0.100', '1.250'].map((code) => ({ code, label: code })) } }],
    ],
  ])('agrees on %s', (_name, steps) => expectSameOnBoth(api, transform(steps, 'left')));

  it.concurrent.each([
    ['a union', [union]],
    ['a mean', [{ fillMissing: { column: 'id', strategy: 'MEAN' } }]],
  ])('refuses %s that would round ids, with the same message', async (_name, steps) => {
    const { error } = await runOn(api, 'DUCKDB', transform(steps, 'left'));
    expect(error.message).toContain('column "id"');
    expect((await runOn(api, 'SPARK', transform(steps, 'left'))).error).toEqual(error);
  });

  it.concurrent('refuses to compare long ids with a float', async () => {
    const { error } = await runOn(
      api,
      'SPARK',
      transform([{ filter: { where: '`id` = 9007199254740992e0' } }], 'left'),
    );
    expect(error).toMatchObject({ code: 'UNSUPPORTED_ON_ENGINE', message: expect.stringContaining('"id"') });
  });

  it.concurrent('reads decimals that were appended with more digits', async () => {
    for (const m of ['10.25', '3.14159'])
      await api.upload('finer', `m\n${m}\n`, { append: true, columnTypes: 'm:DECIMAL' });
    const { result } = await expectSameOnBoth(api, transform([], 'finer'));
    expect(result.rows).toEqual([{ m: 10.25 }, { m: 3.14159 }]);
  });
});

it.concurrent('profiles as DuckDB does', async () => {
  const kept = [
    only(
      'kind',
      ODD.text,
      ODD.number,
      ODD.date,
      'moment',
      'big',
      'wild',
      'money',
      'flag',
      'numbers',
      'numeral',
    ),
  ];
  const once = await api.run(transform(kept));
  const { datasetId: dataset } = await api.run(
    transform([{ limit: { count: 3 } }, { union: { dataset: once.datasetId } }], once.datasetId),
  );
  const spec = { profile: { dataset, seed: 3, sampleSize: 10 } };
  const { correlations, ...local } = (await succeedOn(api, 'DUCKDB', spec)).result;
  expect(local.duplicateRows).toBe(3);
  const pearson = toDigits(correlations.pearson);
  expect((await succeedOn(api, 'SPARK', spec)).result).toEqual({
    ...local,
    correlations: { ...correlations, pearson },
  });
});
