// Each kernel of the linear models and of k-means, against a plain version.
import { PointSet } from '../../src/geometry/point-set.js';
import { FeatureSpace } from '../../src/geometry/feature-space.js';
import { Arena } from '../../src/kernels/arena.js';
import { useThreads } from '../../src/kernels/threads.js';
import { crossProducts } from '../../src/linear/cross-products.js';
import { fitLeastSquares } from '../../src/linear/least-squares.js';
import { LogisticLoss } from '../../src/linear/logistic-loss.js';
import { seededRandom, times } from '../support/tables.js';
import { batchOf } from '../trees/support.js';

const ROWS = 9001;
const random = seededRandom(9);
const sumOf = (term) => times(ROWS, term).reduce((total, value) => total + value);
const near = (values) => values.map((value) => expect.closeTo(value, 8));

describe.each([
  [7, [3, 4]],
  [2, []],
  [0, [2]],
])('with %d numbers and the categories %j', (numericCount, categoryCounts) => {
  const numbers = times(numericCount, () => times(ROWS, () => 4 * random() - 2));
  const codes = categoryCounts.map((count) => times(ROWS, () => Math.floor(random() * count)));
  const target = times(ROWS, () => Number(random() < 0.3));
  const oneHot = (firstCode) =>
    codes.flatMap((column, slot) =>
      times(categoryCounts[slot] - firstCode, (code) =>
        column.map((one) => Number(one === code + firstCode)),
      ),
    );
  const x = [times(ROWS, () => 1), ...numbers, ...oneHot(1)];
  const term = { scale: 1, deviation: 1 };
  const design = {
    numericCount,
    categoryCounts,
    terms: x.slice(1).map(() => term),
    referenceTerms: codes.map(() => term),
  };
  // Batches of odd and even sizes, and more of them than there are shards.
  const batches = times(Math.ceil(ROWS / 333), (at) =>
    batchOf({ numbers, codes, target }, at * 333, (at + 1) * 333),
  );
  const data = { design, rowCount: ROWS, batches, classWeights: Float64Array.of(0.5, 2) };
  const timesX = (values) => x.map((column) => sumOf((row) => column[row] * values[row]));
  const upper = (entry) => x.flatMap((_column, a) => times(x.length - a, (step) => entry(a, a + step)));
  const gramOf = (weights) => upper((a, b) => sumOf((row) => x[a][row] * x[b][row] * weights[row]));
  const scoresOf = (weights) =>
    times(ROWS, (row) => x.reduce((total, column, at) => total + column[row] * weights[at], 0));

  /** The result, which must not depend on the number of threads. */
  async function onAnyThreads(work) {
    useThreads(1, 0);
    const alone = await work();
    useThreads(3, 0);
    expect(await work()).toEqual(alone);
    return alone;
  }

  it('sums cross products', async () => {
    const { gram, moments, squares, shift } = await onAnyThreads(() => crossProducts(data));
    const shifted = target.map((value) => value - shift);
    expect(upper((a, b) => gram[a * x.length + b])).toEqual(near(gramOf(x[0])));
    expect([squares, ...moments]).toEqual(near([sumOf((row) => shifted[row] ** 2), ...timesX(shifted)]));
  });

  it('leaves residuals that no column explains', async () => {
    const { weights, residualSquares } = await onAnyThreads(() => fitLeastSquares(data, () => undefined));
    const residuals = scoresOf(weights).map((score, row) => target[row] - score);
    expect([residualSquares, ...timesX(residuals)]).toEqual(
      near([sumOf((row) => residuals[row] ** 2), ...x.map(() => 0)]),
    );
  });

  it('sums the log loss, its gradient and its Hessian', async () => {
    const weights = Float64Array.from(x, () => 6 * random() - 3);
    const none = new Float64Array(x.length);
    const point = await onAnyThreads(() =>
      new LogisticLoss(data, 2, { l1: none, l2: none }, new Set()).at(weights, true),
    );
    const scores = scoresOf(weights);
    const probabilities = scores.map((score) => 1 / (1 + Math.exp(-score)));
    const weighted = (value) => times(ROWS, (row) => (data.classWeights[target[row]] * value(row)) / ROWS);
    const losses = weighted((row) => Math.log1p(Math.exp(target[row] ? -scores[row] : scores[row])));
    expect(point.value).toBeCloseTo(
      sumOf((row) => losses[row]),
      12,
    );
    expect([...point.gradient]).toEqual(near(timesX(weighted((row) => probabilities[row] - target[row]))));
    expect(upper((a, b) => point.hessian[a * x.length + b])).toEqual(
      near(gramOf(weighted((row) => probabilities[row] * (1 - probabilities[row])))),
    );
    expect(point.classifiesEveryRow).toBe(false);
  });

  it('assigns incrementally as a full pass does, when centres move a little, jump or coincide', async () => {
    const axes = [...numbers, ...oneHot(0)];
    const paths = [times(11, () => Float64Array.from(axes, () => 2 * random() - 1))];
    for (const stride of [0.001, 0.01, 0, 0.03, 1, 0.001, 0.01, 0.01])
      paths.push(paths.at(-1).map((center) => center.map((value) => value + stride * (random() - 0.5))));
    paths.push(paths.at(-1).with(3, paths.at(-1)[7]));
    const found = await onAnyThreads(() =>
      Arena.use(async (arena) => {
        const points = new PointSet(arena, new FeatureSpace(design, true), design, ROWS, 11);
        await points.load(batches);
        return paths.map(points.incrementalAssigner());
      }),
    );
    paths.forEach((centers, turn) => {
      const clusters = times(ROWS, (row) => {
        const own = centers.map((center) =>
          axes.reduce((sum, axis, at) => sum + (axis[row] - center[at]) ** 2, 0),
        );
        return own.indexOf(Math.min(...own));
      });
      centers.forEach((_center, cluster) =>
        expect([found[turn].sizes[cluster], ...found[turn].sums[cluster]]).toEqual(
          near([x[0], ...axes].map((axis) => sumOf((row) => (clusters[row] === cluster ? axis[row] : 0)))),
        ),
      );
    });
  });

  it('measures points against centres', async () => {
    const axes = [...numbers, ...oneHot(0)];
    const centers = times(11, () => Float64Array.from(axes, () => 2 * random() - 1));
    const found = await onAnyThreads(() =>
      Arena.use(async (arena) => {
        const points = new PointSet(arena, new FeatureSpace(design, true), design, ROWS, centers.length);
        await points.load(batches);
        points.resetCenters();
        return {
          inertias: [centers.slice(0, 1), centers.slice(1, 5), centers.slice(1, 5)].map(
            (some) => points.addBestCenter(some).inertia,
          ),
          last: points.pointAt(ROWS - 1),
          ...points.assign(centers),
        };
      }),
    );
    const squares = times(ROWS, (row) =>
      centers.map((center) => axes.reduce((total, axis, at) => total + (axis[row] - center[at]) ** 2, 0)),
    );
    const clusters = squares.map((own) => own.indexOf(Math.min(...own)));
    expect([...found.last]).toEqual(axes.map((axis) => axis.at(-1)));
    const inertiaOf = (taken) => sumOf((row) => Math.min(...taken.map((center) => squares[row][center])));
    const withBest = (taken) =>
      [1, 2, 3, 4].map((center) => [...taken, center]).sort((a, b) => inertiaOf(a) - inertiaOf(b))[0];
    expect(found.inertias).toEqual(near([[0], withBest([0]), withBest(withBest([0]))].map(inertiaOf)));
    expect(found.inertia).toBeCloseTo(
      sumOf((row) => squares[row][clusters[row]]),
      7,
    );
    centers.forEach((_center, cluster) =>
      expect([found.sizes[cluster], ...found.sums[cluster]]).toEqual(
        near([x[0], ...axes].map((axis) => sumOf((row) => (clusters[row] === cluster ? axis[row] : 0)))),
      ),
    );
  });
});
