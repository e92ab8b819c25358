import fc from 'fast-check';
import { describeWithData, sharedFile } from '../../../../test/support/shared-data.js';
import { codesOf, profileOf, profileSelect, unnested } from './support.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

it('bins any floats exactly between at most 31 rising edges', async () => {
  const finite = { noNaN: true, noDefaultInfinity: true };
  const values = fc.oneof(
    fc.array(fc.double(finite), { minLength: 2 }),
    fc.array(
      fc.integer({ min: -30, max: 30 }).map((tenths) => tenths / 10),
      { minLength: 2 },
    ),
    fc.array(fc.double({ ...finite, min: 1e15, max: 1e15 + 2 }), { minLength: 2 }),
  );
  const columns = [
    ...fc.sample(values, { seed: 1, numRuns: 45 }),
    [-Number.MAX_VALUE, 0, Number.MAX_VALUE],
    [Number.MAX_VALUE, 1.7976931348623155e308],
    [-Number.MAX_VALUE, -1.7976931348623155e308],
    [0, 5e-324],
    [0.1, 0.1],
  ];
  const profile = await profileSelect(
    `SELECT ${columns.map((cells, at) => `${unnested(cells)} AS x${at}`).join(', ')}`,
    Object.fromEntries(columns.map((_cells, at) => [`x${at}`, 'FLOAT'])),
  );
  columns.forEach((cells, c) => {
    const { edges, counts } = profile.columns[c].histogram;
    const isIn = (value, at) =>
      value >= edges[at] && (value < edges[at + 1] || (at === edges.length - 2 && value === edges[at + 1]));
    expect(counts).toEqual(
      edges.slice(1).map((_edge, at) => cells.filter((value) => isIn(value, at)).length),
    );
    expect(sum(counts)).toBe(cells.length);
    expect(edges.length).toBeLessThanOrEqual(31);
  });
});

it.each([
  ['BIGINT', 'INTEGER', [-1, 1, 1, 2], [-1, 0, 1, 2, 3], [1, 0, 2, 1]],
  ['BIGINT', 'INTEGER', ['9223372036854775807'], ['9223372036854775807', '9223372036854775808'], [1]],
  ['DECIMAL(9, 2)', 'DECIMAL', [0.99, 1.01], [0.99, 1, 1.01, 1.02], [1, 0, 1]],
  [
    'DATE',
    'DATE',
    ['2024-02-28', '2024-02-29', 'infinity'],
    ['2024-02-28', '2024-02-29', '2024-03-01'],
    [1, 1],
  ],
  ['TIME', 'TIME', ['10:00:00'], ['10:00:00', '10:00:00.000001'], [1]],
])('gives each close %s a bin of its own', async (sqlType, type, values, edges, counts) => {
  expect((await profileOf(values, sqlType, type)).histogram).toEqual({ edges, counts });
});

it.each([
  ['BIGINT', 'INTEGER', ['-9223372036854775808', 0, '9223372036854775807']],
  ['DECIMAL(38, 0)', 'DECIMAL', [`-${'9'.repeat(38)}`, 0, '9'.repeat(38)]],
  ['DATE', 'DATE', ['5000000-01-01 (BC)', '2000-01-01', '5000000-01-01']],
  ['TIMESTAMP', 'TIMESTAMP', ['290000-01-01 (BC) 00:00:00', '2000-01-01', '294000-01-01']],
  ['TIME', 'TIME', ['00:00:00', '12:00:00', '24:00:00']],
])('bins the whole range of %s', async (sqlType, type, values) => {
  const { counts } = (await profileOf(values, sqlType, type)).histogram;
  expect([counts[0], sum(counts), counts.at(-1)]).toEqual([1, 3, 1]);
  expect(counts.length).toBeLessThanOrEqual(30);
});

it('bins a long run of days by calendar month', async () => {
  const { columns } = await profileSelect(
    `SELECT DATE '1968-01-01' + CAST(i AS INTEGER) AS x FROM range(731) t(i)`,
    { x: 'DATE' },
  );
  const year = (february) => [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
  expect(columns[0]).toMatchObject({ spanDays: 730, histogram: { counts: [...year(29), ...year(28)] } });
  expect(columns[0].histogram.edges.slice(0, 2)).toEqual(['1968-01-01', '1968-02-01']);
});

it.each([
  [1, 0],
  [1e307, 0],
  [1e-300, 0],
  [1, 1e15],
])('has the skew of pandas at scale %d and offset %d', async (unit, offset) => {
  const { skew } = await profileOf([1, 2, 2, 5, 9, 4, 4].map((value) => value * unit + offset));
  expect(skew).toBeCloseTo(1.239236926499529, 13);
});

it('counts outliers among integers that floats cannot tell apart', async () => {
  const values = [...Array(10).fill([0, 2]).flat(), -3, -4, 5, 40].map((step) => 2n ** 62n + BigInt(step));
  expect(await profileOf(values, 'BIGINT', 'INTEGER')).toMatchObject({
    iqrOutliers: { below: 1, above: 1 },
    zScoreOutliers: { below: 0, above: 1 },
  });
});

it('counts zeros and negatives', async () => {
  expect(await profileOf([0, '-0.0', -1, -Infinity, NaN, 2])).toMatchObject({ zeros: 2, negatives: 1 });
});

it('orders top values, measures lengths, and cuts what is long', async () => {
  const texts = unnested(['b', 'a', 'c', 'c', 'é'.repeat(500)], 'VARCHAR');
  const { columns, approximations } = await profileSelect(
    `SELECT ${texts} AS s, unnest([[], range(50), range(50), [NULL], NULL]) AS l, [repeat('x', 200)] AS m`,
    { s: 'STRING', l: 'INTEGER[]', m: 'STRING[]' },
  );
  expect(columns[0].topValues.map(({ value }) => value)).toEqual(['c', 'a', 'b', 'é'.repeat(100)]);
  expect(columns[0]).toMatchObject({ max: 'é'.repeat(100), lengths: { min: 1, max: 500, mean: 100.8 } });
  expect(columns[1].lengths).toEqual({ min: 0, max: 50, mean: 25.25 });
  expect(columns[1].topValues[0]).toEqual({ value: [...Array(10).keys()], count: 2 });
  expect(columns[2].topValues).toEqual([{ value: ['x'.repeat(100)], count: 5 }]);
  expect(codesOf(approximations)).toEqual(['VALUES_SHORTENED']);
});

it.each([0, 1, 3])('profiles %d rows with columns that are all missing', async (rowCount) => {
  const { columns, duplicateRows, correlations, sample } = await profileSelect(
    `SELECT 1.5::DOUBLE AS a, NULL::DOUBLE AS b, NULL::BIGINT AS c, NULL::DECIMAL(5, 2) AS d, NULL::DATE AS e,
      NULL::VARCHAR AS f, NULL::BIGINT[] AS g, NULL::BOOLEAN AS h FROM range(${rowCount})`,
    {
      a: 'FLOAT',
      b: 'FLOAT',
      c: 'INTEGER',
      d: 'DECIMAL',
      e: 'DATE',
      f: 'STRING',
      g: 'INTEGER[]',
      h: 'BOOLEAN',
    },
  );
  expect([duplicateRows, sample.rows.length]).toEqual([Math.max(0, rowCount - 1), rowCount]);
  expect(correlations.pearson.flat()).toEqual(Array(16).fill(null));
  for (const column of columns.slice(1)) {
    expect(column).toMatchObject({
      missing: rowCount,
      histogram: null,
      topValues: [],
      iqrOutliers: null,
      lengths: null,
    });
  }
});

describeWithData('Titanic', () => {
  it('has the statistics of the studies and of pandas', async () => {
    const path = sharedFile('case-studies/titanic.csv');
    const types = {
      PassengerId: 'INTEGER',
      Age: 'FLOAT',
      Fare: 'FLOAT',
      SibSp: 'INTEGER',
      Parch: 'INTEGER',
      Name: 'STRING',
      Cabin: 'STRING',
    };
    const profile = await profileSelect(
      `SELECT ${Object.keys(types)} FROM read_csv('${path}')`,
      types,
      {},
      { inputs: [path] },
    );
    expect(profile.columns[2]).toMatchObject({
      zeros: 15,
      skew: expect.closeTo(4.787316519674893, 12),
      iqrOutliers: {
        lowerFence: expect.closeTo(-26.7605, 9),
        upperFence: expect.closeTo(65.6563, 9),
        below: 0,
        above: 116,
      },
      zScoreOutliers: { below: 0, above: 20 },
    });
    const { pearson, spearman } = profile.correlations;
    expect([pearson[1][2], pearson[3][4], spearman[1][2], spearman[3][4]]).toEqual(
      [0.09606669176903912, 0.41483769862015624, 0.13505121773428777, 0.45001397100861634].map((r) =>
        expect.closeTo(r, 12),
      ),
    );
    expect(profile).toMatchObject({ duplicateRows: 0, approximations: [] });
    expect(profile.alerts.map(({ code, columns }) => `${code} ${columns}`)).toEqual([
      'ID_LIKE PassengerId',
      'MISSING Age',
      'ID_LIKE Name',
      'MOSTLY_MISSING Cabin',
    ]);
  });
});
