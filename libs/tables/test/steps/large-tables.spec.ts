import { run } from './run-steps.js';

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
