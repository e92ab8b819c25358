import { OutliersStep } from '#contract';
import { detectWithDbscan } from '#ml';
import { recorded as loadRecorded } from '../../../test/parity/recorded.js';
import { seededRandom, sourceOf, times } from './support/tables.js';

const recorded = loadRecorded('dbscan');

function cluster(rows, options, memoryBudgetBytes = 2 ** 30) {
  const table = Object.fromEntries(rows[0].map((_, axis) => [`x${axis}`, rows.map((row) => row[axis])]));
  const step = OutliersStep.parse({ method: 'DBSCAN', ...options });
  const limits = { memoryBudgetBytes, onProgress: () => undefined };
  return detectWithDbscan(sourceOf(table, { chunkRows: 150 }), Object.keys(table), step, limits);
}

function pointsOf({ seed, count, width, grid = 0 }) {
  const random = seededRandom(seed);
  return times(count, () => times(width, () => (grid ? Math.floor(random() * grid) : random())));
}

describe('DBSCAN', () => {
  it.each(recorded)(
    'gives the labels of scikit-learn for $options',
    async ({ data, options, labels, cores }) => {
      const { outlierScores, clusterCount } = await cluster(pointsOf(data), options);
      expect(clusterCount).toBeGreaterThan(2);
      expect(outlierScores.clusters.join(' ')).toBe(labels);
      expect(outlierScores.isCore.join('')).toBe(cores);
      expect([...outlierScores.scores].map((score) => Number(score > 1))).toEqual([...outlierScores.flags]);
    },
  );

  it('scores noise by its distance from the nearest core row, and names the columns that differ most', async () => {
    const rows = [...times(5, () => [0, 0, 0]), [3, 4, 0], [0, 1, 20]];
    const { outlierScores } = await cluster(rows, { eps: 2, standardize: false });
    expect(outlierScores.scores[5]).toBe(2.5);
    expect([outlierScores.outlierColumns(5), outlierScores.outlierColumns(6)]).toEqual([[1, 0], [2]]);
  });

  it('copes with duplicates whose neighbour lists would hold billions of entries', async () => {
    const found = await cluster([...times(80_000, (row) => [row % 2, 0]), [0.5, 9]], { standardize: false });
    expect(found).toMatchObject({ coreCount: 80_000, borderCount: 0 });
    expect(found.outlierScores.flags.at(-1)).toBe(1);
  });

  it('suggests an eps that finds injected outliers, and gives the same labels when passed back', async () => {
    const rows = [...pointsOf({ seed: 9, count: 1000, width: 2 }), [3, 3], [-2, 0.5]];
    const { eps, outlierScores } = await cluster(rows, {});
    expect([...outlierScores.flags.slice(-2)]).toEqual([1, 1]);
    expect(outlierScores.flags.filter(Boolean).length).toBeLessThan(10);
    expect((await cluster(rows, { eps })).outlierScores.clusters).toEqual(outlierScores.clusters);
  });

  it('refuses rows that do not fit, and names a sample that does', async () => {
    const rows = pointsOf({ seed: 1, count: 500, width: 2 });
    const error = await cluster(rows, {}, 20_000).catch((thrown) => thrown);
    expect(error.code).toBe('MEMORY_LIMIT');
    const { sample } = JSON.parse(/\{.*\}/.exec(error.message)[0]);
    expect((await cluster(rows.slice(0, sample.count), {}, 20_000)).coreCount).toBeGreaterThan(100);
  });
});
