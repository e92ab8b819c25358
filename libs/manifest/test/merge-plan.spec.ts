import { planMerge } from '#manifest';

const MB = 2 ** 20;
let keys = 0;

const fileOf = (bytes, types = { a: 'int' }) => ({
  objectKey: `key ${keys++}`,
  bytes,
  stats: { rowGroups: [], fields: Object.entries(types).map(([name, signature]) => ({ name, signature })) },
});
const rangeOf = (bytes, types) => ({ rowCount: 100, files: [fileOf(bytes, types)] });
const small = (count, types) => Array.from({ length: count }, () => rangeOf(1000, types));
const [BUSY, IDLE] = [false, true].map((isIdle) => ({ isIdle, shared: new Set() }));

it('waits for eight small ranges while appends go on, and takes two once they stop', () => {
  expect(planMerge(small(7), BUSY)).toBeUndefined();
  expect(planMerge(small(8), BUSY)).toEqual({ start: 0, end: 8 });
  expect(planMerge(small(2), IDLE)).toEqual({ start: 0, end: 2 });
  expect(planMerge(small(1), IDLE)).toBeUndefined();
});

it('never rewrites a large range, nor a heavy one for the sake of a few light ones', () => {
  expect(planMerge([rangeOf(16 * MB), ...small(2)], IDLE)).toEqual({ start: 1, end: 3 });
  expect(planMerge([rangeOf(10 * MB), ...small(7)], BUSY)).toEqual({ start: 1, end: 8 });
});

it('leaves a few ranges that another table shares, since merging them would store them twice', () => {
  const ranges = small(4);
  const shared = new Set([ranges[1].files[0].objectKey]);
  expect(planMerge(ranges, { isIdle: true, shared })).toEqual({ start: 2, end: 4 });
});

it('merges only into a range that has every later column, in the same type', () => {
  const both = { a: 'int', b: 'text' };
  expect(planMerge([...small(1), ...small(1, { a: 'double' })], IDLE)).toBeUndefined();
  expect(planMerge([...small(1), ...small(1, both)], IDLE)).toBeUndefined();
  expect(planMerge([...small(1), ...small(1, both), ...small(1), ...small(1, both)], IDLE)).toEqual({
    start: 1,
    end: 4,
  });
});

it('merges all but the largest of more than eight files side by side', () => {
  const files = Array.from({ length: 9 }, (_unused, at) => fileOf(at === 3 ? 99 * MB : MB));
  expect(planMerge([{ rowCount: 100, files: files.slice(1) }], IDLE)).toBeUndefined();
  expect(planMerge([{ rowCount: 100, files }], BUSY)).toEqual({ start: 0, end: 1, kept: files[3] });
});

it('rewrites a row only a few times over 5,000 appends, and keeps the ranges few', () => {
  let [ranges, written, most] = [[], 0, 0];
  for (let append = 0; append < 5000; append++) {
    ranges.push(rangeOf(3000));
    for (let merge; (merge = planMerge(ranges, BUSY));) {
      const bytes = ranges.slice(merge.start, merge.end).reduce((sum, { files }) => sum + files[0].bytes, 0);
      ranges = ranges.toSpliced(merge.start, merge.end - merge.start, rangeOf(bytes));
      written += bytes > 2 * MB ? bytes : 0;
    }
    most = Math.max(most, ranges.length);
  }
  expect(most).toBeLessThan(9);
  expect(written).toBeLessThan(6 * 5000 * 3000);
});
