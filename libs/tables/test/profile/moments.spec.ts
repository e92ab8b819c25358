import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { profileTable } from '#tables';
import { describeWithData, sharedFile } from '../../../../test/support/shared-data.js';
import { profileOf } from './support.js';
import { inSession, tableOf } from '../support.js';

const relativeError = (value, expected) => Math.abs(value / expected - 1);

it('agrees with the definitions on random whole numbers', async () => {
  const column = fc.array(fc.option(fc.integer({ min: -50, max: 50 })), { minLength: 1, maxLength: 120 });
  await fc.assert(
    fc.asyncProperty(column, fc.boolean(), async (cells, asFloat) => {
      const values = cells.filter((cell) => cell !== null).sort((a, b) => a - b);
      const n = values.length;
      const mean = values.reduce((sum, value) => sum + value, 0) / n;
      const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (n - 1);
      expect(await (asFloat ? profileOf(cells) : profileOf(cells, 'BIGINT', 'INTEGER'))).toMatchObject({
        count: n,
        missing: cells.length - n,
        distinct: new Set(values).size,
        mean: n > 0 ? mean : null,
        stddev: n > 1 ? expect.closeTo(Math.sqrt(variance), 12) : null,
        min: values.at(0) ?? null,
        max: values.at(-1) ?? null,
        quantiles: (n > 0 ? [1, 5, 25, 50, 75, 95, 99] : []).map((percent) => ({
          probability: percent / 100,
          value: values[Math.ceil((percent * n) / 100) - 1],
        })),
      });
    }),
    { seed: 1, numRuns: 25 },
  );
});

it.each([1e307, 1e-300, 1e-320])('neither overflows nor underflows at %d', async (unit) => {
  const { mean, stddev } = await profileOf([-7 * unit, 3 * unit, 13 * unit]);
  expect(relativeError(mean, 3 * unit)).toBeLessThan(1e-15);
  expect(relativeError(stddev, 10 * unit)).toBeLessThan(1e-15);
});

it('keeps the spread of integers and decimals that doubles cannot tell apart', async () => {
  const integers = ['9223372036854775805', '9223372036854775806', '9223372036854775807'];
  expect(await profileOf(integers, 'BIGINT', 'INTEGER')).toMatchObject({
    stddev: 1,
    mean: 2 ** 63,
    max: integers[2],
  });
  const decimals = ['1', '2', '3'].map((digit) => `${'9'.repeat(36)}.${digit}0`);
  expect(await profileOf(decimals, 'DECIMAL(38, 2)', 'DECIMAL')).toMatchObject({
    stddev: 0.1,
    mean: 1e36,
    min: decimals[0],
  });
});

it('counts NaN and infinities, and leaves them out of the statistics', async () => {
  expect(await profileOf([1, 3, NaN, Infinity, -Infinity, null])).toMatchObject({
    count: 5,
    missing: 1,
    nonFinite: 3,
    mean: 2,
    min: 1,
    max: 3,
  });
});

it('gives a constant its own value as mean, and no spread', async () => {
  expect(await profileOf(Array(7).fill(0.1))).toMatchObject({ mean: 0.1, stddev: 0 });
});

it('gives the same statistics at any thread count', async () => {
  const profileWith = (threads) =>
    inSession(
      async (session) => {
        const table = await tableOf(session, 'SELECT sin(i) * 1e6 AS x FROM range(400000) t(i)', {
          x: 'FLOAT',
        });
        return profileTable(session, table, () => undefined);
      },
      { threads },
    );
  expect(await profileWith(4)).toEqual(await profileWith(1));
});

describeWithData('NIST', () => {
  it('NumAcc3 has its certified mean and standard deviation', async () => {
    const lines = readFileSync(sharedFile('nist/NumAcc3.dat'), 'utf8').split('\n');
    const values = lines.map((line) => line.trim()).filter((line) => /^1000000\.\d$/.test(line));
    const { count, mean, stddev } = await profileOf(values);
    expect([count, mean]).toEqual([1001, 1000000.2]);
    // The inputs themselves are 3.5e-10 off once they are doubles.
    expect(relativeError(stddev, 0.1)).toBeLessThan(4e-10);
  });
});
