import fc from 'fast-check';
import { Ranking } from '../src/metrics/ranking.js';
import { seededRandom, times } from './support/tables.js';

function rank(scores, target) {
  const ranking = new Ranking(1, scores.length);
  ranking.add(Float64Array.from(scores), Float64Array.from(target));
  return ranking.finish();
}

describe('ranking metrics', () => {
  it('give the share of pairs in the right order, with ties as half', () => {
    const scores = fc.array(fc.nat(5), { minLength: 1, maxLength: 30 });
    const property = fc.property(scores, scores, (positives, negatives) => {
      const pairs = positives.flatMap((high) => negatives.map((low) => (Math.sign(high - low) + 1) / 2));
      const { areaUnderRoc } = rank(
        [...positives, ...negatives],
        [...positives.map(() => 1), ...negatives.map(() => 0)],
      );
      expect(areaUnderRoc).toBeCloseTo(pairs.reduce((sum, pair) => sum + pair) / pairs.length, 12);
    });
    fc.assert(property, { seed: 1 });
  });

  it('give a point for each distinct score', () => {
    const { rocCurve, prCurve } = rank([0.9, 0.9, 0.4, 0.1], [1, 0, 1, 0]);
    expect(rocCurve.map(Object.values)).toEqual([
      [null, 0, 0],
      [0.9, 0.5, 0.5],
      [0.4, 0.5, 1],
      [0.1, 1, 1],
    ]);
    expect(prCurve.map(Object.values)).toEqual([
      [null, 0, 0.5],
      [0.9, 0.5, 0.5],
      [0.4, 1, 2 / 3],
      [0.1, 1, 0.5],
    ]);
  });

  it('downsample long curves and keep their ends', () => {
    const random = seededRandom(1);
    const scores = times(20_000, random);
    const { rocCurve } = rank(
      scores,
      scores.map((score) => Number(random() < score)),
    );
    expect(rocCurve).toHaveLength(200);
    expect(rocCurve.at(-1)).toMatchObject({ falsePositiveRate: 1, truePositiveRate: 1 });
  });

  it('are undefined for one class', () => {
    expect(rank([0.2, 0.7], [1, 1])).toBeNull();
  });
});
