import { columnsOf, recorded } from '../../../../test/parity/recorded.js';
import { literal } from '../../src/sql/quoting.js';
import { drift, generated, one } from './support.js';

it('agrees with SciPy and NumPy', async () => {
  const fixture = recorded('drift');
  const types = { steady: 'FLOAT', shifted: 'FLOAT', gappy: 'FLOAT', tied: 'INTEGER', city: 'STRING' };
  const side = (table) => {
    const cell = (value) => (value === null ? 'NULL' : literal(String(value)));
    const lists = Object.entries(columnsOf(table)).map(
      ([name, all]) => `unnest([${all.map(cell)}]) AS ${name}`,
    );
    return [`SELECT ${lists.join(', ')}`, types];
  };
  const result = await drift(side(fixture.current), side(fixture.reference));
  for (const [name, stats] of Object.entries(fixture.expected)) {
    for (const [stat, value] of Object.entries(stats))
      expect([name, stat, (result.of[name][stat] - value) / (value || 1)]).toEqual([
        name,
        stat,
        expect.closeTo(0, 9),
      ]);
  }
  expect(result.driftedColumns).toEqual(['shifted', 'gappy', 'tied', 'city']);
  expect(result.of.city.unseenExamples).toEqual([{ value: 'Kyiv', count: expect.any(Number) }]);
});

it('bins by the reference’s quantiles, with missing values apart', async () => {
  const { bins, missingShare, ksStatistic } = await one(20, 'INTEGER', 'if(i < 10, i + 11, NULL)', 'i + 1');
  expect(bins.map((bin) => [bin.kind, bin.lower, bin.upper, bin.count, bin.referenceCount])).toEqual([
    ['RANGE', null, 5, 0, 5],
    ['RANGE', 5, 10, 0, 5],
    ['RANGE', 10, 15, 5, 5],
    ['RANGE', 15, null, 5, 5],
    ['MISSING', null, null, 10, 0],
  ]);
  expect([missingShare, ksStatistic]).toEqual([0.5, 0.5]);
});

it.each([
  ['a constant that falls', 'INTEGER', '-5', '0', 1],
  ['a constant that rises', 'INTEGER', '5', '0', 1],
  ['a flag that gains a value between its two', 'FLOAT', 'i % 2 / 2', 'i % 2', 0.5],
  ['integers that doubles cannot tell apart', 'INTEGER', '9007199254740993', '9007199254740992', 1],
  ['values that all go missing', 'FLOAT', `CAST(['NaN', 'inf', NULL][i % 3 + 1] AS DOUBLE)`, 'i', null],
  ['values where there were none', 'FLOAT', 'i', 'NULL::DOUBLE', null],
  ['the largest doubles', 'FLOAT', '1.7e308', '-1.7e308', 1],
  ['a boolean that flips', 'BOOLEAN', 'i % 10 = 0', 'i % 10 > 0', null],
])('notices %s', async (_name, type, current, old, ksStatistic) => {
  expect(await one(100, type, current, old)).toMatchObject({ drifted: true, ksStatistic });
  expect(await one(100, type, old, old)).toMatchObject({ drifted: false, psi: 0, pValue: 1 });
});

it('leaves a significant but slight change to the threshold', async () => {
  const slight = [50_000, 'FLOAT', 'i + 1500', 'i'];
  expect((await one(...slight)).drifted).toBe(false);
  expect((await one(...slight, { threshold: 0.01 })).drifted).toBe(true);
});

it('compares dates, times and compatible types, and reports the columns that it cannot compare', async () => {
  const odd = `"a'; --`;
  const old = generated(101, {
    day: ['DATE', `DATE '2020-01-01' + i::INT`],
    clock: ['TIME', `TIME '10:00' + to_minutes(i::INT)`],
    [odd]: ['INTEGER', 'i'],
    ['__proto__']: ['STRING', `'a'`],
    gone: ['INTEGER', 'i'],
    code: ['INTEGER', 'i'],
    tags: ['INTEGER[]', '[i]'],
  });
  const current = generated(101, {
    day: ['TIMESTAMP', `TIMESTAMP '2021-01-01 12:00' + to_days(i::INT)`],
    clock: ['TIME', `TIME '10:00' + to_minutes(i::INT)`],
    [odd]: ['DECIMAL', 'i::DECIMAL(9, 2)'],
    ['__proto__']: ['STRING', `'a'`],
    code: ['STRING', `'c' || i`],
    tags: ['INTEGER[]', '[i]'],
    extra: ['INTEGER', 'i'],
  });
  const { columns, of } = await drift(current, old);
  expect(columns.map(({ name, status, kind, drifted }) => [name, status, kind, drifted])).toEqual([
    ['day', 'COMPARED', 'TEMPORAL', true],
    ['clock', 'COMPARED', 'TEMPORAL', false],
    [odd, 'COMPARED', 'NUMERIC', false],
    ['__proto__', 'COMPARED', 'CATEGORICAL', false],
    ['gone', 'ABSENT', null, true],
    ['code', 'TYPE_CHANGED', null, true],
    ['tags', 'UNSUPPORTED_TYPE', null, false],
    ['extra', 'ADDED', null, false],
  ]);
  expect([of.gone, of.code, of.extra].map(({ reasons }) => reasons.map(({ message }) => message))).toEqual([
    ['The dataset lacks it.'],
    ['Its type changed from INTEGER to STRING.'],
    [],
  ]);
  expect(of.day).toMatchObject({
    mean: '2021-02-20T12:00:00',
    referenceMean: '2020-02-20T00:00:00',
    ksStatistic: 1,
  });
  expect(of.clock).toMatchObject({ mean: '10:50:00', ksStatistic: 0 });
  expect((await drift(current, old, { columns: ['gone', 'day', 'gone'] })).driftedColumns).toEqual([
    'gone',
    'day',
  ]);
  await expect(drift(current, old, { columns: ['clok'] })).rejects.toThrow(/columns: .*Did you mean "clock"/);
});

it('refuses a table without rows', async () => {
  await expect(one(0, 'INTEGER', 'i', 'i')).rejects.toMatchObject({ code: 'TOO_FEW_ROWS' });
});

it.each([
  [40, 1, 500],
  [40, 12, 500],
  [40, 500, 12],
  [640, 40, 40],
])('raises no alarm on %i columns of noise, with %i rows against %i', async (width, rows, referenceRows) => {
  const side = (count, seed) => {
    const columns = Array.from({ length: width }, (_unused, c) => {
      const random = `(md5_number_lower(i || '${seed}${c}') % ${2 + (c % 37) ** 2})`;
      return [`c${c}`, c % 5 > 0 ? ['INTEGER', `${random}::BIGINT`] : ['STRING', `'k' || ${random}`]];
    });
    return generated(count, Object.fromEntries(columns));
  };
  const { columns, driftedColumns } = await drift(side(rows, 'new'), side(referenceRows, 'old'));
  expect(columns.filter(({ status }) => status === 'COMPARED')).toHaveLength(width);
  // The stability index alone would raise some alarms.
  expect(columns.some(({ psi }) => psi >= 0.2)).toBe(true);
  expect(driftedColumns).toEqual([]);
});
