import { run } from './run-steps.js';

describe('aggregate', () => {
  it('has each function', async () => {
    const metrics = ['COUNT', 'DISTINCT', 'SUM', 'MEAN', 'MIN', 'MAX', 'STDDEV', 'MEDIAN'].map((fn) => ({
      fn,
      column: 'age',
    }));
    expect((await run([{ aggregate: { metrics: [{ fn: 'COUNT' }, ...metrics] } }])).rows).toEqual([
      {
        count: 6,
        count_age: 4,
        distinct_age: 3,
        sum_age: 91,
        mean_age: 22.75,
        min_age: 10,
        max_age: 30,
        stddev_age: expect.closeTo(9.5, 12),
        median_age: 21,
      },
    ]);
  });

  it('takes quantiles at rank ceil(p·n)', async () => {
    const percents = [0, 1, 7, 14, 28, 55, 56, 57, 58, 99, 100];
    const metrics = percents.map((percent) => ({ fn: 'QUANTILE', column: 'n', probability: percent / 100 }));
    const { rows } = await run(
      [{ aggregate: { metrics } }],
      ['SELECT range AS n FROM range(1, 101)', { n: 'INTEGER' }],
    );
    expect(Object.values(rows[0])).toEqual(percents.map((percent) => Math.max(1, percent)));
  });

  it('loses no digit of a sum, and survives an infinity', async () => {
    const metrics = ['SUM', 'STDDEV'].map((fn) => ({ fn, column: 'x' }));
    expect(
      (await run([{ aggregate: { metrics } }], ['SELECT 0.1::DOUBLE AS x FROM range(10)', { x: 'FLOAT' }]))
        .rows,
    ).toEqual([{ sum_x: 1, stddev_x: 0 }]);
    expect(
      (
        await run(
          [{ aggregate: { metrics } }],
          ["SELECT unnest(['1', 'inf', '2']::DOUBLE[]) AS x", { x: 'FLOAT' }],
        )
      ).rows,
    ).toEqual([{ sum_x: 'Infinity', stddev_x: 'NaN' }]);
  });

  it('pivots, and later steps can use the new columns', async () => {
    const steps = [
      { pivot: { groupBy: ['age'], column: 'team', metric: { fn: 'SUM', column: 'id' } } },
      { drop: { columns: ['c'] } },
    ];
    expect((await run(steps)).rows).toEqual([
      { age: 10, a: null, b: 1, null: null },
      { age: 21, a: null, b: 4, null: null },
      { age: 30, a: 5, b: null, null: 3 },
      { age: null, a: 2, b: null, null: null },
    ]);
  });
});
