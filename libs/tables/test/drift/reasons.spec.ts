import { drift, generated, one } from './support.js';

const random = (seed, size) => `(md5_number_lower(i || ':${seed}') % ${size})::BIGINT`;
const shop = (seed, count = 500) => `'shop' || ${random(seed, count)}`;
const reasonsOf = ({ reasons }) => reasons.map(({ code, message }) => `${code}: ${message}`);
const codesOf = ({ reasons }) => reasons.map(({ code }) => code);

it('names the bin whose share changed most', async () => {
  expect(reasonsOf(await one(100, 'INTEGER', 'if(i < 60, NULL, i % 10)', 'i % 10'))).toEqual([
    'DISTRIBUTION: Its distribution changed: missing values went from 0% to 60% of the rows.',
  ]);
});

describe('many categories', () => {
  it('drift when half of the rows are in new ones', async () => {
    const column = await one(
      20_000,
      'STRING',
      `if(i % 2 = 0, 'new', 'shop') || i // 2 % 500`,
      `'shop' || i % 500`,
    );
    expect(column).toMatchObject({ drifted: true, unseenShare: 0.5 });
    expect(reasonsOf(column)).toEqual([
      'NEW_CATEGORIES: 50% of the values are new to the reference, where chance would give 0%.',
    ]);
  });

  it.each([
    [
      'half new, in few rows',
      1000,
      'STRING',
      `if(i % 2 = 0, 'x', '') || ${shop(1)}`,
      shop(2),
      'NEW_CATEGORIES',
    ],
    ['a tenth new', 5000, 'STRING', `if(i % 10 = 0, 'x', '') || ${shop(1)}`, shop(2), 'NEW_CATEGORIES'],
    ['one new', 5000, 'STRING', `if(i % 5 = 0, 'x', ${shop(1)})`, shop(2), 'NEW_CATEGORIES'],
    ['half gone', 5000, 'STRING', shop(1, 250), shop(2), 'VANISHED_CATEGORIES'],
    [
      'new integer codes among the old',
      5000,
      'INTEGER',
      `2 * ${random(1, 500)} + i % 2`,
      `2 * ${random(2, 500)}`,
      'NEW_CATEGORIES',
    ],
  ])('drift with %s', async (_name, rows, type, current, old, code) => {
    expect(codesOf(await one(rows, type, current, old))).toContain(code);
  });

  it.each([
    ['ids', `'a' || i`, `'b' || i`],
    ['more categories than rows', shop(1, 20_000), shop(2, 20_000)],
    [
      'a long tail',
      `'k' || 100000 // (1 + ${random(1, 100_000)})`,
      `'k' || 100000 // (1 + ${random(2, 100_000)})`,
    ],
    ['a few new rows', `if(i % 100 = 0, 'x', ${shop(1)})`, shop(2)],
  ])('do not drift with %s', async (_name, current, old) => {
    expect(await one(5000, 'STRING', current, old)).toMatchObject({ drifted: false, reasons: [] });
  });

  it('do not vanish from a batch that is too small to hold them all', async () => {
    const sides = [generated(100, { x: ['STRING', shop(1)] }), generated(20_000, { x: ['STRING', shop(2)] })];
    expect((await drift(...sides)).driftedColumns).toEqual([]);
  });

  it('get a p-value no lower than the exact one', async () => {
    // Of the C(40, 20) ways to deal 40 rows, C(10, 5) leave each of ten categories of four rows in one table.
    const { reasons } = await one(20, 'STRING', `'a' || i % 5`, `'b' || i % 5`);
    const { pValue } = reasons.find(({ code }) => code === 'NEW_CATEGORIES');
    expect(pValue).toBeGreaterThanOrEqual(252 / 137_846_528_820);
  });
});

describe('a sparse column', () => {
  const sparse = (usual, rest, every = 20) => `if(i % ${every} = 0, ${rest}, ${usual})`;

  it('drifts when its few other values do', async () => {
    expect(
      reasonsOf(await one(2000, 'INTEGER', sparse(0, '1000 + i % 17'), sparse(0, '10 + i % 17')))[0],
    ).toMatch(
      /^MINORITY_VALUES: Among the 5% of rows that are not 0, values above 2\d went from [\d.]+% to 100%\.$/,
    );
  });

  const [low, high] = [(seed) => `10 + ${random(seed, 17)}`, (seed) => `1000 + ${random(seed, 17)}`];
  it.each([
    ['in few rows', 300, 'INTEGER', (rest) => sparse(0, rest), low, high],
    ['below its usual value', 2000, 'FLOAT', (rest) => sparse(5000.5, rest), low, high],
    ['beside two usual values', 2000, 'INTEGER', (rest) => sparse('i % 2', rest, 21), low, high],
    ['in one row of 1,000', 50_000, 'FLOAT', (rest) => sparse(0, rest, 1000), low, high],
    ['among missing values', 5000, 'FLOAT', (rest) => sparse('NULL', rest, 100), low, high],
    [
      'by a third of their range',
      5000,
      'FLOAT',
      (rest) => sparse(0, rest),
      low,
      (seed) => `6 + ${low(seed)}`,
    ],
    ['that are dates', 2000, 'DATE', (rest) => `DATE '2000-01-01' + (${sparse(0, rest)})::INT`, low, high],
    [
      'that are categories',
      5000,
      'STRING',
      (rest) => sparse(`'none'`, rest),
      (seed) => `if(${random(seed, 4)} = 0, 'a', 'b')`,
      (seed) => `if(${random(seed, 4)} = 0, 'b', 'a')`,
    ],
  ])('drifts with other values %s, and only then', async (_name, rows, type, column, before, after) => {
    expect(codesOf(await one(rows, type, column(after(1)), column(before(2))))).toContain('MINORITY_VALUES');
    expect((await one(rows, type, column(before(1)), column(before(2)))).drifted).toBe(false);
  });

  it('is compared apart from the others of its type', async () => {
    const side = (rest) =>
      generated(2000, {
        dense: ['INTEGER', 'i'],
        moved: ['INTEGER', sparse(0, rest)],
        same: ['INTEGER', sparse(7, 'i')],
      });
    expect((await drift(side(high(1)), side(low(2)))).driftedColumns).toEqual(['moved']);
  });
});
