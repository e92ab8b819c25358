import { parseInput, Steps } from '#contract';
import { checkSteps, runSteps } from '#tables';
import { allRows, inSession, tableOf } from './support.js';

const PEOPLE = [
  `FROM (VALUES (1::BIGINT, 'b', 10::BIGINT, 1.5::DOUBLE), (2, 'a', NULL, 2.5), (3, NULL, 30, NULL), (4, 'b', 21, 4), (5, 'a', 30, 1.5), (6, 'c', NULL, NULL)) t(id, team, age, x)`,
  { id: 'INTEGER', team: 'STRING', age: 'INTEGER', x: 'FLOAT' },
];
const TEAMS = [
  `FROM (VALUES ('z', 0::BIGINT), ('b', 7), ('a', 8), ('b', 9), (NULL, 1)) t(team, age)`,
  { team: 'STRING', age: 'INTEGER' },
];
const texts = (...values) => [
  `SELECT unnest([${values.map((value) => (value === null ? 'NULL' : `'${value}'`))}]::VARCHAR[]) AS p`,
  { p: 'STRING' },
];

async function prepare(session, steps, source, book) {
  const table = await tableOf(session, ...source);
  const inputs = { tables: [['teams', await tableOf(session, ...TEAMS)]], codeBooks: [['book', book]] };
  const bare = (some) => ({ ...some, parts: [] });
  const parsed = parseInput(Steps, steps);
  const schemas = {
    table: bare(table),
    steps: parsed,
    inputs: { tables: inputs.tables.map(([ref, other]) => [ref, bare(other)]), codeBooks: [] },
  };
  return { request: { table, steps: parsed, inputs }, schemas };
}

/** Checks the steps as a submission does, then runs them. */
function run(steps, source = PEOPLE, book = undefined, limits = {}) {
  return inSession(async (session) => {
    const { request, schemas } = await prepare(session, steps, source, book);
    await checkSteps(session, schemas);
    const { table, reports, isDeterministic } = await runSteps(session, request, { counts: true });
    const rows = await allRows(session, table);
    const types = Object.fromEntries(
      table.columns.map(({ name, type, elementType }) => [name, elementType ? `${elementType}[]` : type]),
    );
    return {
      rows,
      types,
      reports,
      report: reports.at(-1),
      isDeterministic,
      column: (name) => rows.map((row) => row[name]),
    };
  }, limits);
}

const check = (steps, source = PEOPLE) =>
  inSession(async (session) => checkSteps(session, (await prepare(session, steps, source)).schemas));

it.each([
  [
    [{ select: { columns: ['id'] } }, { fillMissing: { column: 'age', value: 1 } }],
    'UNKNOWN_COLUMN',
    /^steps\[1\]\.fillMissing: .*"age"/,
  ],
  [[{ drop: { columns: ['z*'] } }], 'UNKNOWN_COLUMN', /pattern "z\*"/],
  [[{ drop: { columns: ['*'] } }], 'INVALID_PARAMETER', /no column would be left/],
  [[{ rename: { column: 'id', as: 'AGE' } }], 'DUPLICATE_COLUMN', /"age"/],
  [[{ filter: { where: 'agee > 1' } }], 'UNKNOWN_COLUMN', /^steps\[0\]\.filter: .*"age"/s],
  [[{ filter: { where: 'age' } }], 'INVALID_SQL', /not true or false/],
  [
    [{ derive: { name: 'y', expression: "(SELECT 1 FROM 'x.csv')" } }],
    'SQL_NOT_ALLOWED',
    /^steps\[0\]\.derive/,
  ],
  [[{ fillMissing: { column: 'team', strategy: 'MEAN' } }], 'WRONG_COLUMN_TYPE', /"team" is STRING/],
  [[{ fillMissing: { column: 'age', value: 'old' } }], 'INVALID_VALUE', /"age" is INTEGER.*"old"/],
  [[{ cast: { column: 'x', type: 'DATE' } }], 'WRONG_COLUMN_TYPE', /"x"/],
  [[{ explode: { column: 'team' } }], 'WRONG_COLUMN_TYPE', /Split it first/],
  [[{ bucketize: { column: 'x', splits: [0, 2, 1] } }], 'INVALID_PARAMETER', /rising/],
  [[{ bucketize: { column: 'x', splits: [0, 2], labels: ['a', 'b'] } }], 'INVALID_PARAMETER', /1 labels/],
  [[{ join: { dataset: 'teams', on: ['id'], rightOn: ['team'] } }], 'WRONG_COLUMN_TYPE', /Cast one/],
  [[{ union: { dataset: 'teams' } }], 'MISSING_COLUMN', /"id", "x"/],
  [[{ aggregate: { metrics: [{ fn: 'SUM', column: 'team' }] } }], 'WRONG_COLUMN_TYPE', /"team"/],
])('refuses %j without reading data', async (steps, code, message) => {
  await expect(check(steps)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

it('selects, drops and renames, by name and by pattern', async () => {
  expect(Object.keys((await run([{ select: { columns: ['x', '*a*', 'age'] } }])).types)).toEqual([
    'x',
    'team',
    'age',
  ]);
  const { rows, reports } = await run([
    { drop: { columns: ['?', 't*m'] } },
    { rename: { column: 'age', as: 'a"b' } },
  ]);
  expect([rows[0], reports[0].droppedColumns]).toEqual([{ id: 1, 'a"b': 10 }, ['team', 'x']]);
});

it('filters and derives, and counts what each step drops', async () => {
  const steps = [
    { filter: { where: 'id > 1' } },
    { derive: { name: 'x', expression: 'age / 4' } },
    { dropMissing: { columns: ['age'] } },
    { limit: { count: 2 } },
  ];
  const { rows, reports, isDeterministic } = await run(steps);
  expect(rows).toEqual([
    { id: 3, team: null, age: 30, x: 7.5 },
    { id: 4, team: 'b', age: 21, x: 5.25 },
  ]);
  expect([reports.map((report) => report.droppedRowCount), isDeterministic]).toEqual([[1, null, 2, 1], true]);
  expect((await run([{ dropMissing: { columns: ['age', 'x'], how: 'ALL' } }])).column('id')).toEqual([
    1, 2, 3, 4, 5,
  ]);
});

it('computes a random column once, however often it is used', async () => {
  const { rows, isDeterministic } = await run([
    { derive: { name: 'r', expression: 'random()' } },
    { derive: { name: 's', expression: 'r' } },
    { filter: { where: 'r = s' } },
  ]);
  expect([rows.length, isDeterministic]).toEqual([6, false]);
});

describe('cast', () => {
  it.each([
    ['INTEGER', undefined, ['007', ' 12 ', '1,000', '3.0', 'NA', null], [7, 12, 1000, 3, null, null]],
    ['FLOAT', undefined, ['-1.5', '1e3', '$2'], [-1.5, 1000, 2]],
    ['BOOLEAN', undefined, ['yes', 'FALSE'], [true, false]],
    ['DATE', undefined, ['2024-02-29', '1 Mar 2024'], ['2024-02-29', '2024-03-01']],
    ['DATE', '%d/%m/%Y', ['01/02/2024'], ['2024-02-01']],
    ['TIMESTAMP', undefined, ['2024-01-01T00:30:00+01:00'], ['2023-12-31T23:30:00']],
  ])('reads text as %s', async (type, format, values, expected) => {
    expect((await run([{ cast: { column: 'p', type, format } }], texts(...values))).column('p')).toEqual(
      expected,
    );
  });

  it('fails on a value that does not fit, or counts it', async () => {
    const source = texts('1', '1.5', 'x');
    await expect(
      run([{ cast: { column: 'p', type: 'INTEGER' } }, { sort: { by: [{ column: 'p' }] } }], source),
    ).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      message: expect.stringMatching(/^steps\[0\]\.cast: column "p" has "1.5"/),
    });
    expect(await run([{ cast: { column: 'p', type: 'INTEGER', onError: 'NULL' } }], source)).toMatchObject({
      report: { unfitValueCount: 2 },
    });
    await expect(run([{ cast: { column: 'p', type: 'DATE' } }], texts('01/02/2024'))).rejects.toThrow(
      /give a format/,
    );
  });

  it('never sees the rows that an earlier filter removed', async () => {
    const steps = [
      { filter: { where: "p NOT LIKE '%x%'" } },
      { cast: { column: 'p', type: 'INTEGER' } },
      { filter: { where: 'p > 1' } },
    ];
    expect((await run(steps, texts('1', 'x', '2'))).column('p')).toEqual([2]);
  });

  it('cuts a fraction off', async () => {
    expect((await run([{ cast: { column: 'x', type: 'INTEGER' } }])).column('x')).toEqual([
      1,
      2,
      null,
      4,
      1,
      null,
    ]);
  });
});

describe('fillMissing', () => {
  it.each([
    [{ strategy: 'MEAN' }, 22.75, 'FLOAT'],
    [{ strategy: 'MEDIAN' }, 21, 'INTEGER'],
    [{ strategy: 'MODE' }, 30, 'INTEGER'],
    [{ value: -1 }, -1, 'INTEGER'],
    [{ value: 0.5 }, 0.5, 'FLOAT'],
  ])('with %j', async (how, value, type) => {
    const { column, types } = await run([{ fillMissing: { column: 'age', ...how } }]);
    expect([column('age'), types.age]).toEqual([[10, value, 30, 21, 30, value], type]);
  });

  it('takes the smallest of tied modes', async () => {
    expect((await run([{ fillMissing: { column: 'team', strategy: 'MODE' } }])).report.learned).toEqual([
      { column: 'team', group: null, value: 'a' },
    ]);
  });

  it('by group, with the overall value for a group that has none', async () => {
    const { column, report } = await run([
      { fillMissing: { columns: ['age', 'x'], strategy: 'MEAN', groupBy: ['team'] } },
    ]);
    expect([column('age'), column('x')]).toEqual([
      [10, 30, 30, 21, 30, 22.75],
      [1.5, 2.5, 2.375, 4, 1.5, 2.375],
    ]);
    expect(report.learned).toContainEqual({ column: 'age', group: { team: 'b' }, value: 15.5 });
  });
});

describe('lists', () => {
  const LEGS = [
    `FROM (VALUES ('A||B', '1||None||3'), (NULL, NULL), ('||C', '4')) t(names, km)`,
    { names: 'STRING', km: 'STRING' },
  ];
  const SPLIT = [
    { split: { column: 'names', separator: '||' } },
    { split: { column: 'km', separator: '||', type: 'INTEGER' } },
  ];

  it('are split with a type', async () => {
    expect(await run(SPLIT, LEGS)).toMatchObject({
      types: { names: 'STRING[]', km: 'INTEGER[]' },
      rows: [
        { names: ['A', 'B'], km: [1, null, 3] },
        { names: null, km: null },
        { names: [null, 'C'], km: [4] },
      ],
    });
    await expect(run([{ split: { column: 'names', separator: '||', type: 'FLOAT' } }], LEGS)).rejects.toThrow(
      /"names" has "A"/,
    );
  });

  it('are exploded in step', async () => {
    const { rows, report } = await run(
      [...SPLIT, { explode: { columns: ['names', 'km'], position: 'at' } }],
      LEGS,
    );
    expect(rows.map(Object.values)).toEqual([
      ['A', 1, 0],
      ['B', null, 1],
      [null, 3, 2],
      [null, 4, 0],
      ['C', null, 1],
    ]);
    expect(report.droppedRowCount).toBe(1);
    const kept = await run(
      [
        ...SPLIT,
        { sort: { by: [{ column: 'km', descending: true }] } },
        { explode: { column: 'km', as: 'one', keepEmpty: true } },
      ],
      LEGS,
    );
    expect(kept.column('one')).toEqual([4, 1, null, 3, null]);
  });
});

// The examples in the documentation of java.time.Duration.parse, and its refusals.
it('parses durations as Java does', async () => {
  const seconds = {
    'PT20.345S': 20.345,
    PT15M: 900,
    PT10H: 36_000,
    P2D: 172_800,
    P2DT3H4M: 183_840,
    'PT-6H3M': -21_420,
    '-PT6H3M': -21_780,
    '-PT-6H+3M': 21_420,
    'pt-0,5s': -0.5,
    'PT1M-1.5S': 58.5,
  };
  const refused = ['P', 'PT', 'P1DT', 'P1Y', 'P1W', 'PT1.5H', '1H', 'PT1S2M', 'PT.5S'];
  const { column, report } = await run(
    [{ parseDuration: { column: 'p', onError: 'NULL' } }],
    texts(...Object.keys(seconds), ...refused, null),
  );
  expect(column('p')).toEqual([...Object.values(seconds), ...refused.map(() => null), null]);
  expect(report.unfitValueCount).toBe(refused.length);
  await expect(run([{ parseDuration: { column: 'p' } }], texts('P1W'))).rejects.toThrow(/"P1W"/);
});

it('makes buckets that are closed below, and the last one above too', async () => {
  expect((await run([{ bucketize: { column: 'age', splits: [10, 21, 30] } }])).column('age')).toEqual([
    0,
    null,
    1,
    1,
    1,
    null,
  ]);
  await expect(run([{ bucketize: { column: 'age', splits: [20, 30] } }])).rejects.toThrow(
    /"age" has "10".*outside/,
  );
});

it('indexes strings by falling frequency, ties alphabetically', async () => {
  expect((await run([{ indexStrings: { column: 'team' } }])).column('team')).toEqual([1, 0, null, 1, 0, 2]);
});

describe('decode', () => {
  const book = {
    p: {
      '01': 'one',
      '01-08': 'few',
      '03-04': 'three or four',
      'A00-B99': 'infectious',
      M: 'male',
      m: 'metre',
    },
    other: {},
  };

  it('takes the code, then its number, then the narrowest range', async () => {
    const { column, report } = await run(
      [{ decode: { column: 'p', codeBook: 'book' } }],
      texts('01', '1', '02', '4', 'B991', 'C00', 'm', null),
      book,
    );
    expect(column('p')).toEqual(['one', 'one', 'few', 'three or four', 'infectious', 'C00', 'metre', null]);
    expect(report.unfitValueCount).toBe(1);
  });

  it('takes an inline map, and says what becomes of unknown codes', async () => {
    const step = (unknown) => [
      {
        decode: {
          column: 'age',
          map: [
            { code: 10, label: "it's ten" },
            { code: '20-29', label: 'twenties' },
          ],
          unknown,
        },
      },
    ];
    expect((await run(step('NULL'))).column('age')).toEqual(["it's ten", null, null, 'twenties', null, null]);
    await expect(run(step('FAIL'))).rejects.toThrow(/"30", which has no label/);
    await expect(
      run([{ decode: { column: 'p', codeBook: 'book', section: 'others' } }], texts('1'), book),
    ).rejects.toThrow(/Did you mean "other"/);
  });
});

it.each([
  [
    'INNER',
    [
      [1, 7],
      [1, 9],
      [2, 8],
      [4, 7],
      [4, 9],
      [5, 8],
    ],
    2,
  ],
  [
    'LEFT',
    [
      [1, 7],
      [1, 9],
      [2, 8],
      [3, null],
      [4, 7],
      [4, 9],
      [5, 8],
      [6, null],
    ],
    null,
  ],
  [
    'RIGHT',
    [
      [1, 7],
      [1, 9],
      [2, 8],
      [4, 7],
      [4, 9],
      [5, 8],
      [null, 0],
      [null, 1],
    ],
    2,
  ],
  ['SEMI', [[1], [2], [4], [5]], 2],
  ['ANTI', [[3], [6]], 4],
])('joins %s, in order', async (how, expected, dropped) => {
  const { rows, report } = await run([{ join: { dataset: 'teams', on: ['team'], how } }]);
  expect(rows.map((row) => ('age_right' in row ? [row.id, row.age_right] : [row.id]))).toEqual(expected);
  expect(report.droppedRowCount).toBe(dropped);
});

it('keeps the key of rows that only the other side has, and unites by name', async () => {
  expect(
    (await run([{ join: { dataset: 'teams', on: ['team'], how: 'FULL' } }])).column('team').slice(-3),
  ).toEqual(['c', 'z', null]);
  const steps = [
    { sort: { by: [{ column: 'id', descending: true }] } },
    { limit: { count: 3 } },
    { derive: { name: 'age', expression: 'id / 2' } },
    { union: { dataset: 'teams', allowMissingColumns: true } },
  ];
  expect((await run(steps)).column('age')).toEqual([3, 2.5, 2, 0, 7, 8, 9, 1]);
});

describe('aggregate', () => {
  it('has each function', async () => {
    const metrics = ['COUNT', 'DISTINCT', 'SUM', 'MEAN', 'MIN', 'MAX', 'STDDEV', 'MEDIAN'].map((fn) => ({
      fn,
      column: 'age',
    }));
    expect((await run([{ aggregate: { metrics: [{ fn: 'COUNT' }, ...metrics] } }])).rows).toEqual([
      {
        count: 6,
        count_age: 4,
        distinct_age: 3,
        sum_age: 91,
        mean_age: 22.75,
        min_age: 10,
        max_age: 30,
        stddev_age: expect.closeTo(9.5, 12),
        median_age: 21,
      },
    ]);
  });

  it('takes quantiles at rank ceil(p·n)', async () => {
    const percents = [0, 1, 7, 14, 28, 55, 56, 57, 58, 99, 100];
    const metrics = percents.map((percent) => ({ fn: 'QUANTILE', column: 'n', probability: percent / 100 }));
    const { rows } = await run(
      [{ aggregate: { metrics } }],
      ['SELECT range AS n FROM range(1, 101)', { n: 'INTEGER' }],
    );
    expect(Object.values(rows[0])).toEqual(percents.map((percent) => Math.max(1, percent)));
  });

  it('loses no digit of a sum, and survives an infinity', async () => {
    const metrics = ['SUM', 'STDDEV'].map((fn) => ({ fn, column: 'x' }));
    expect(
      (await run([{ aggregate: { metrics } }], ['SELECT 0.1::DOUBLE AS x FROM range(10)', { x: 'FLOAT' }]))
        .rows,
    ).toEqual([{ sum_x: 1, stddev_x: 0 }]);
    expect(
      (
        await run(
          [{ aggregate: { metrics } }],
          ["SELECT unnest(['1', 'inf', '2']::DOUBLE[]) AS x", { x: 'FLOAT' }],
        )
      ).rows,
    ).toEqual([{ sum_x: 'Infinity', stddev_x: 'NaN' }]);
  });

  it('pivots, and later steps can use the new columns', async () => {
    const steps = [
      { pivot: { groupBy: ['age'], column: 'team', metric: { fn: 'SUM', column: 'id' } } },
      { drop: { columns: ['c'] } },
    ];
    expect((await run(steps)).rows).toEqual([
      { age: 10, a: null, b: 1, null: null },
      { age: 21, a: null, b: 4, null: null },
      { age: 30, a: 5, b: null, null: 3 },
      { age: null, a: 2, b: null, null: null },
    ]);
  });
});

describe('on a table of many row groups', () => {
  const COUNT = 300_000;
  const LONG = [
    `SELECT range AS id, ['a', 'b', 'c'][range % 3 + 1] AS team, nullif(range % 1000, 7) AS v FROM range(${COUNT})`,
    { id: 'INTEGER', team: 'STRING', v: 'INTEGER' },
  ];
  const isRising = (ids) => ids.every((id, index) => index === 0 || id >= ids[index - 1]);
  const ids = async (steps, threads = 4) =>
    (await run([...steps, { filter: { where: 'id % 20 = 0' } }], LONG, undefined, { threads })).column('id');

  it('keeps row order', async () => {
    const steps = [
      { fillMissing: { column: 'v', strategy: 'MEAN', groupBy: ['team'] } },
      { join: { dataset: 'teams', on: ['team'], how: 'LEFT' } },
      { dropDuplicates: { columns: ['id'] } },
    ];
    const kept = await ids(steps);
    expect([kept.length, isRising(kept)]).toEqual([COUNT / 20, true]);
    expect(await ids([{ dropDuplicates: { columns: ['team', 'v'] } }])).toEqual(
      Array.from({ length: 150 }, (_unused, index) => index * 20),
    );
  });

  it('sorts stably', async () => {
    const sorted = await ids([{ sort: { by: [{ column: 'team', descending: true }] } }]);
    expect([sorted[0], isRising(sorted.slice(0, 5000)), isRising(sorted.slice(-5000))]).toEqual([
      20,
      true,
      true,
    ]);
  });

  it('samples by the seed alone', async () => {
    const sample = (seed, threads) => ids([{ sample: { fraction: 0.1, seed } }], threads);
    const [first, again, other] = [await sample(1, 1), await sample(1, 4), await sample(2, 4)];
    expect(again).toEqual(first);
    // 1,500 are expected, with a standard deviation of 37; and 150 in common, with one of 12.
    expect(Math.abs(first.length - 1500)).toBeLessThan(150);
    expect(Math.abs(first.filter((id) => other.includes(id)).length - 150)).toBeLessThan(50);
    const exact = (await run([{ sample: { count: 100 } }], LONG)).column('id');
    expect([exact.length, isRising(exact), exact[99] > COUNT / 2]).toEqual([100, true, true]);
  });
});
