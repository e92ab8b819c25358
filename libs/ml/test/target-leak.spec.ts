import { seededRandom, times, train } from './support/tables.js';

const random = seededRandom(5);
const amount = times(400, () => random() * 100);
const flag = amount.map((value) => value > 70);
const kind = times(400, () => Math.floor(random() * 3));

async function leaks(x, y) {
  const { report } = await train(
    { x, y },
    { features: ['x'], algorithm: 'DECISION_TREE', params: { maxDepth: 1 } },
  );
  return report.warnings.some(({ code, message }) => code === 'TARGET_LEAK' && message.startsWith('"x"'));
}

describe('the warning TARGET_LEAK', () => {
  it.each([
    ['a copy', amount, amount],
    ['a copy with missing values', amount.map((value, row) => (row % 5 ? value : null)), amount],
    ['a falling function', amount.map((value) => Math.exp(-value)), amount],
    ['a copy with a little noise', amount.map((value) => value + random() / 2), amount],
    ['the target in bands', amount.map((value) => Math.floor(value / 40)), amount],
    ['the number behind a class', amount, flag],
    ['the number behind unordered classes', amount, amount.map((value) => 'bca'[Math.floor(value / 34)])],
    ['a finer category', kind.map((value, row) => `${value}-${row % 7}`), kind],
    ['a code in no order', kind.map((value, row) => value + 3 * (row % 7)), kind],
    ['a category that sets a price', kind.map(String), kind.map((value) => [9.5, 2.5, 4][value])],
    ['a value that only one class has', flag.map((value) => (value ? random() : null)), flag],
  ])('is given for %s', async (_name, x, y) => {
    expect(await leaks(x, y)).toBe(true);
  });

  it.each([
    ['a strong feature', amount.map((value) => value + 15 * random()), amount],
    ['a strong feature of a class', amount.map((value) => value + 15 * random()), flag],
    ['text that never repeats', times(400, (row) => `id${row}`), flag],
    ['noise beside a rare class', times(400, random), times(400, (row) => row < 12)],
    ['a flag on the largest value', amount.map((value) => value > 99), amount],
    ['a constant', times(400, () => 1), amount],
  ])('is not given for %s', async (_name, x, y) => {
    expect(await leaks(x, y)).toBe(false);
  });
});
