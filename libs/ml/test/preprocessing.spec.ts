import { codesOf, coefficientOf, messageOf, refusal } from './support/checks.js';
import { seededRandom, times, train, trainLinear } from './support/tables.js';

const ROWS = 200;
const random = seededRandom(5);
const x = times(ROWS, random);
const y = x.map((value) => 2 * value + random());
const reasonsOf = ({ leftOut }) => Object.fromEntries(leftOut.map(({ column, reason }) => [column, reason]));

describe('choosing features', () => {
  const table = {
    counter: times(ROWS, (row) => 5000 + ((row * 7) % ROWS)),
    customer_id: times(ROWS, (row) => 100_003 * row),
    email: times(ROWS, (row) => `user${row % 150}@example.com`),
    same: times(ROWS, (row) => (row % 9 ? 4 : null)),
    none: times(ROWS, () => null),
    tags: times(ROWS, () => null),
    x,
    paid: times(ROWS, (row) => 10_000 + row * row),
    year: times(ROWS, (row) => 1820 + row),
    store_id: times(ROWS, (row) => row % 4),
    ticked: times(ROWS, (row) => (row % 3 ? null : 'Y')),
    y,
  };
  const types = { tags: 'LIST' };

  it('leaves out ids, constants and lists, and keeps measurements that never repeat', async () => {
    const { report } = await trainLinear(table, { validation: {} }, { types });
    expect(reasonsOf(report)).toEqual({
      counter: 'ID_LIKE',
      customer_id: 'ID_LIKE',
      email: 'ID_LIKE',
      same: 'CONSTANT',
      none: 'ALL_MISSING',
      tags: 'UNSUPPORTED_TYPE',
    });
    expect(report.features).toEqual(['x', 'paid', 'year', 'store_id', 'ticked']);
    expect(messageOf(report, 'COLUMNS_LEFT_OUT')).toContain('"customer_id"');
  });

  it('leaves out nothing that is named', async () => {
    const features = ['email', 'counter', 'same'];
    expect((await trainLinear(table, { features }, { types })).report).toMatchObject({
      features,
      leftOut: [],
    });
  });

  it.each([5, 500])('keeps 1…%i when it is the only feature', async (rowCount) => {
    const { report } = await trainLinear({
      x: times(rowCount, (row) => row + 1),
      y: times(rowCount, (row) => 3 * row),
    });
    expect(report.coefficients[0].estimate).toBeCloseTo(3, 12);
  });

  it('says why when nothing is left', async () => {
    await expect(trainLinear({ id: table.counter, same: table.same, y })).rejects.toEqual(
      refusal('NO_FEATURES', /"id" looks like an id.*"same" has only one value/),
    );
  });

  it('takes any name as text', async () => {
    const odd = Object.fromEntries([
      ['__proto__', x],
      ['$array', times(ROWS, (row) => ['constructor', '$array'][row % 2])],
      ['y', y],
    ]);
    const { model, report } = await trainLinear(odd);
    expect(report.coefficients.map(({ feature }) => feature)).toEqual(['__proto__', '$array=constructor']);
    const result = model.predictRows([JSON.parse('{"__proto__": 0, "$array": "$array"}')]);
    expect(result.predictions[0].prediction).toBeCloseTo(report.intercept, 12);
    expect(() => model.predictRows([{ $array: 'toString' }])).toThrow(refusal('MISSING_COLUMN', /__proto__/));
  });
});

describe('encoding', () => {
  it('pools the rarest categories, and sends unseen ones to the pool', async () => {
    const city = times(ROWS, (row) => (row < 90 ? 'Oslo' : row < 150 ? 'Bern' : `town${row % 20}`));
    const level = city.map((name) => ({ Oslo: 1.5, Bern: 4 })[name] ?? 9);
    const { report, model } = await trainLinear({ city, y: level }, { params: { maxCategories: 3 } });
    expect(report.coefficients.map(({ feature }) => feature)).toEqual(['city=Bern', 'city=(other)']);
    expect(codesOf(report)).toEqual(['TARGET_LEAK', 'POOLED_CATEGORIES']);
    expect(model.predictRows([{ city: 'Lima' }]).predictions[0].prediction).toBeCloseTo(9, 12);
  });

  it('bounds a named column of 60,000 categories', async () => {
    const table = { code: times(70_000, (row) => `c${row % 60_000}`), y: times(70_000, Math.sqrt) };
    expect((await trainLinear(table, { features: ['code'] })).report.coefficients).toHaveLength(99);
  });

  it('makes missing text a category only where it is common', async () => {
    const withMissing = (every) => ({ word: times(ROWS, (row) => (row % every ? 'ab'[row % 2] : null)), y });
    expect(coefficientOf((await trainLinear(withMissing(5))).report, 'word=(missing)')).toBeDefined();
    expect((await trainLinear(withMissing(51))).report.coefficients).toHaveLength(1);
  });

  it('learns nothing from the test rows', async () => {
    const incomplete = x.map((value, row) => (row % 10 ? value : null));
    const word = times(ROWS, (row) => 'abc'[row % 3]);
    const before = await trainLinear({ incomplete, word, y }, { validation: {} });
    const held = new Set(before.report.metrics.test.residuals.sample.map(({ actual }) => y.indexOf(actual)));
    const corrupt = (values, corrupted) => values.map((value, row) => (held.has(row) ? corrupted : value));
    const after = await trainLinear(
      { incomplete: corrupt(incomplete, 1e6), word: corrupt(word, 'z'), y: corrupt(y, -5) },
      { validation: {} },
    );
    expect(held.size).toBe(40);
    expect(after.file).toEqual(before.file);
    expect(after.report.metrics.test.rmse).toBeGreaterThan(1000);
  });
});

describe('the target', () => {
  it.each([
    ['BOOLEAN', [true, false], [false, true]],
    ['INTEGER', [10, -2, 9], [-2, 9, 10]],
    ['INTEGER', ['9007199254740993', '9007199254740992', 7], [7, '9007199254740992', '9007199254740993']],
    ['FLOAT', ['1.0', '-0.0', '0.0', 'nan', '0.5'], [0, 0.5, 1]],
    ['DECIMAL', ['2.50', '0.12345678901234567891'], ['0.12345678901234567891', 2.5]],
    ['STRING', ['9', '10', '052'], ['052', '10', '9']],
  ])('keeps %s labels %j in their type and order', async (type, values, labels) => {
    const table = { x, y: times(ROWS, (row) => values[row % values.length]) };
    const { report, model } = await trainLinear(table, { task: 'CLASSIFICATION' }, { types: { y: type } });
    expect(report.labels).toEqual(labels);
    expect(model.predictRows([{ x: 0 }]).predictions[0].probabilities.map(({ label }) => label)).toEqual(
      labels,
    );
  });

  it.each([
    ['0 and 1', (row) => row % 2, 'CLASSIFICATION', []],
    ['a few whole numbers', (row) => row % 5, 'CLASSIFICATION', ['TASK_INFERRED']],
    ['many whole numbers', (row) => row % 11, 'REGRESSION', []],
    ['a few fractions', (row) => (row % 3) / 2, 'REGRESSION', []],
    ['text', (row) => 'ab'[row % 2], 'CLASSIFICATION', []],
  ])('of %s decides what AUTO does', async (_name, make, task, codes) => {
    const { report } = await train({ x, y: times(ROWS, make) }, { params: { alpha: 0 } });
    const inferred = codesOf(report).filter((code) => code === 'TASK_INFERRED');
    expect([report.task, inferred]).toEqual([task, codes]);
  });

  it.each([
    ['SINGLE_CLASS', () => 1, /only one class, "1"/],
    ['TOO_FEW_ROWS', () => null, /missing in every row/],
    ['TOO_MANY_CLASSES', (row) => `name${row}`, /more than 100/],
    ['TOO_MANY_CLASSES', (row) => (row < 40 ? `name${row}` : null), /40 distinct values in 40 rows/],
  ])('can be refused as %s', async (code, make, pattern) => {
    await expect(trainLinear({ x, y: times(ROWS, make) })).rejects.toEqual(refusal(code, pattern));
  });
});
