import { describeWithData, sharedFile } from '../../../test/support/shared-data.js';
import { detect } from './outliers-support.js';

/** The chance that a labelled outlier scores above another row, by the rank sum. */
function areaUnderRoc(rows) {
  const byScore = new Map();
  for (const { outlier_score: score, label } of rows) {
    if (!byScore.has(score)) byScore.set(score, [0, 0]);
    byScore.get(score)[label]++;
  }
  let [below, positives, wins] = [0, 0, 0];
  for (const [, [normal, odd]] of [...byScore].sort(([one], [other]) => one - other)) {
    wins += odd * (below + normal / 2);
    [below, positives] = [below + normal, positives + odd];
  }
  return wins / below / positives;
}

describeWithData('outliers in public data', () => {
  const path = sharedFile('case-studies/titanic.csv');
  const titanic = (options) =>
    detect(
      `SELECT coalesce(Age, avg(Age) OVER ()) AS Age, Fare FROM read_csv('${path}')`,
      { Age: 'FLOAT', Fare: 'FLOAT' },
      options,
      [path],
    );

  it('finds the published IQR fences of the Titanic fares', async () => {
    const { result } = await titanic({ method: 'IQR', columns: ['Fare'] });
    expect(result).toMatchObject({
      outlierCount: 116,
      bounds: [
        {
          lower: expect.closeTo(-26.7605, 9),
          upper: expect.closeTo(65.6563, 9),
          belowCount: 0,
          aboveCount: 116,
        },
      ],
    });
  });

  it('finds 20 fares by z-score, and 23 noise rows by DBSCAN', async () => {
    expect((await titanic({ method: 'Z_SCORE', columns: ['Fare'] })).flagged).toHaveLength(20);
    const { result, rows } = await titanic({ method: 'DBSCAN', eps: 0.5 });
    const countOf = (type) => rows.filter((row) => row.point_type === type).length;
    expect(['NOISE', 'CORE', 'BORDER'].map(countOf)).toEqual([23, result.coreCount, result.borderCount]);
    expect(rows.filter((row) => row.cluster === -1)).toHaveLength(23);
  });

  it.each([
    ['shuttle', 9, 0.99, undefined],
    ['mammography', 6, 0.84, undefined],
    ['mammography', 6, 0.84, 1],
  ])('ranks the labelled outliers of %s with a forest', async (name, width, target, seed) => {
    const file = sharedFile(`ml/${name}.csv`);
    const features = Array.from({ length: width }, (_, index) => [`feature_${index}`, 'FLOAT']);
    const types = { ...Object.fromEntries(features), label: 'INTEGER' };
    const options = { method: 'ISOLATION_FOREST', columns: ['feature_*'], seed };
    const { rows } = await detect(`SELECT * FROM read_csv('${file}')`, types, options, [file]);
    expect(areaUnderRoc(rows)).toBeGreaterThanOrEqual(target);
  });
});
