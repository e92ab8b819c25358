import { run, texts } from './run-steps.js';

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

  it('truncates a fraction', async () => {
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

// The examples in the documentation of java.time.Duration.parse, and texts that it rejects.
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
