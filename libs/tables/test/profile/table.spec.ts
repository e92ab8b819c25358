import { profileSelect, unnested } from './support.js';
import { inSharedSession } from '../shared-session.js';

const near = (values) => values.map((value) => expect.closeTo(value, 12));
const upper = (matrix) => matrix.flatMap((row, at) => row.slice(at + 1));

describe('correlations', () => {
  const cells = {
    a: [1, 2, 2, null, 5, 9, 4, 4],
    b: [3, null, 1, 7, 7, 8, null, 2.5],
    c: [5, 3, 3, 1, 0, -2, 8, 3],
  };

  it.each([
    ['FLOAT', (x) => `coalesce(${x}, 'NaN')`],
    ['FLOAT', (x) => `${x} * 1.9e307`],
    ['FLOAT', (x) => `${x} * 1e-305`],
    ['FLOAT', (x) => `${x} + 1e15`],
    ['INTEGER', (x) => `CAST(${x} * 2 AS BIGINT) + 9000000000000000000`],
    ['DECIMAL', (x) => `CAST(${x} AS DECIMAL(38, 1)) + ${'9'.repeat(30)}`],
  ])('agree with pandas over the rows that have both: %s %#', async (type, change) => {
    const source = Object.entries(cells).map(([name, values]) => `${unnested(values)} AS ${name}`);
    const { correlations } = await profileSelect(
      `SELECT ${Object.keys(cells).map((name) => `${change(name)} AS ${name}`)} FROM (SELECT ${source})`,
      { a: type, b: type, c: type },
    );
    expect(upper(correlations.pearson)).toEqual(
      near([0.8389179561009403, -0.6578258496630005, -0.8457778901338345]),
    );
    expect(upper(correlations.spearman)).toEqual(near([0.7, -0.6604949365843475, -0.7941176470588235]));
  });

  it('are null where a column does not vary, or the two never meet', async () => {
    const { correlations } = await profileSelect(
      `SELECT ${unnested([1, 2, null, null])} AS a, ${unnested([0.1, 0.1, 5, 5])} AS b, ${unnested([null, null, 1, 2])} AS c`,
      { a: 'FLOAT', b: 'FLOAT', c: 'FLOAT' },
    );
    const expected = [
      [1, null, null],
      [null, 1, null],
      [null, null, 1],
    ];
    expect(correlations).toMatchObject({ pearson: expected, spearman: expected });
  });
});

describe('duplicate rows', () => {
  it('takes missing values, NaN, zeros and lists as equal', async () => {
    const rows = `('NaN', [1, NULL]), ('NaN', [1, NULL]), (NULL, NULL), (NULL, NULL), (NULL, []), ('0', [1]), ('-0.0', [1]), ('0', [2])`;
    const select = `SELECT CAST(a AS DOUBLE) AS i, b AS kind FROM (VALUES ${rows}) t(a, b)`;
    expect((await profileSelect(select, { i: 'FLOAT', kind: 'INTEGER[]' })).duplicateRows).toBe(3);
  });

  it('compares every column of a wide table', async () => {
    const values = [...Array(200).fill('i % 4'), 'i % 3', ...Array(200).fill('i % 2'), 'i < 12'];
    const { duplicateRows } = await profileSelect(
      `SELECT ${values.map((value, at) => `CAST(${value} AS VARCHAR) AS x${at}`)} FROM range(30) t(i)`,
      Object.fromEntries(values.map((_value, at) => [`x${at}`, 'STRING'])),
    );
    expect(duplicateRows).toBe(6);
  });
});

it('takes the same sample for the same seed, in table order, at any thread count', async () => {
  const sampleWith = async (seed, threads) => {
    const types = Object.fromEntries([['__proto__', 'INTEGER']]);
    const select = 'SELECT i // 100 AS __proto__ FROM range(300000) t(i)';
    const { sample } = await profileSelect(select, types, { seed, sampleSize: 200 }, { threads });
    return sample.rows.flatMap(Object.values);
  };
  const sampled = await sampleWith(7, 1);
  expect(sampled).toHaveLength(200);
  expect(sampled).toEqual(sampled.toSorted((a, b) => a - b));
  expect(Math.abs(sampled[100] - 1500)).toBeLessThan(350);
  expect(await sampleWith(7, 4)).toEqual(sampled);
  expect(await sampleWith(8, 1)).not.toEqual(sampled);
});

describe('alerts', () => {
  const columns = {
    id: ['INTEGER', 'i'],
    twice: ['FLOAT', 'i * 2.0::DOUBLE'],
    sparse: ['INTEGER', 'CASE WHEN i % 3 = 0 THEN i % 7 END'],
    gaps: ['INTEGER', 'nullif(i % 10, 0)'],
    same: ['STRING', `'x'`],
    amount: ['STRING', `CASE WHEN i = 0 THEN 'unknown' ELSE ' ' || i || '.5' END`],
    zip: ['STRING', `'0' || i % 20`],
    'ta"il': ['FLOAT', 'CASE WHEN i = 5 THEN 1e6 ELSE i % 11 END::DOUBLE'],
    kind: ['STRING', `CASE WHEN i > 5 THEN 'it''s' ELSE 'k' || i END`],
    ratio: ['FLOAT', `CASE WHEN i = 1 THEN 'inf'::DOUBLE ELSE i % 13 END`],
  };
  const values = Object.entries(columns).map(([name, [, sql]]) => `${sql} AS "${name.replace('"', '""')}"`);
  const select = `SELECT ${values} FROM range(1000) t(i)`;
  let alerts;
  beforeAll(async () => {
    ({ alerts } = await profileSelect(
      select,
      Object.fromEntries(Object.entries(columns).map(([name, [type]]) => [name, type])),
    ));
  });

  it('name each problem with its fix', () => {
    expect(alerts.map(({ code, columns: names, step }) => [code, names, step])).toMatchObject([
      ['HIGHLY_CORRELATED', ['id', 'twice'], { drop: { columns: ['twice'] } }],
      ['ID_LIKE', ['id'], { drop: { columns: ['id'] } }],
      ['MOSTLY_MISSING', ['sparse'], { drop: { columns: ['sparse'] } }],
      ['MISSING', ['gaps'], { fillMissing: { column: 'gaps', strategy: 'MEDIAN' } }],
      ['CONSTANT', ['same'], { drop: { columns: ['same'] } }],
      ['NUMBERS_AS_TEXT', ['amount'], { cast: { column: 'amount', type: 'FLOAT', onError: 'NULL' } }],
      ['SKEWED', ['ta"il'], { derive: { name: 'ta"il_log' } }],
      ['IMBALANCED', ['kind'], { derive: { name: 'kind_is_commonest' } }],
      ['NON_FINITE', ['ratio'], { filter: {} }],
    ]);
  });

  it('suggest expressions that run', async () => {
    const [log, flag, finite] = alerts.flatMap(
      ({ step }) => step?.derive?.expression ?? step?.filter?.where ?? [],
    );
    const [row] = await inSharedSession((session) =>
      session.rows(
        `SELECT max(${log}), count(*) FILTER (${flag}), count(*) FILTER (${finite}) FROM (${select})`,
      ),
    );
    expect(row).toEqual([expect.closeTo(Math.log1p(1e6), 12), 994n, 999n]);
  });
});
