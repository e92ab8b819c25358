import { addAt, addLanes, at16, at4, at8, mulAdd, rangeStart, sumOfLanes } from './common';

/**
 * The training points, row-major, and the centres to measure them against. geometry/point-set.ts writes this
 * struct.
 */
@unmanaged
class PointSet {
  rowCount!: i32;
  numericCount!: i32;
  categoricalCount!: i32;
  axisCount!: i32;
  /**
   * Each point is its numeric values, its squared norm, and the axis of each of its categories. Padded to an
   * even count.
   */
  points!: usize;
  pointBytes!: usize;
  /** Per group of eight centres: their squared norms, then -2 times their coordinates on each axis. */
  weights!: usize;
  /** For each task: 16 scores, then its sums. */
  work!: usize;
  workBytes!: usize;
}

function pointAt(set: PointSet, row: i32): usize {
  return set.points + usize(row) * set.pointBytes;
}

function squaredNormOf(set: PointSet, point: usize): f64 {
  return load<f64>(at8(point, set.numericCount));
}

function squaredNormsOfTwo(set: PointSet, point: usize): v128 {
  return f64x2.replace_lane(
    f64x2.splat(squaredNormOf(set, point)),
    1,
    squaredNormOf(set, point + set.pointBytes),
  );
}

function axisOf(set: PointSet, point: usize, feature: i32): i32 {
  return load<i32>(at4(at8(point, set.numericCount + 1), feature));
}

/** Writes ‖c‖² − 2 c·x for a point and the next, and eight centres, or only the first four. */
function scoreTwo(set: PointSet, point: usize, group: i32, scores: usize, isHalf: bool): void {
  const weights = set.weights + usize(group * (set.axisCount + 1)) * 64;
  const next = point + set.pointBytes;
  let a = v128.load(weights),
    b = v128.load(weights, 16),
    c = v128.load(weights, 32),
    d = v128.load(weights, 48);
  let e = a,
    f = b,
    g = c,
    h = d;
  for (
    let at: usize = 0, end = usize(set.numericCount) << 3, own = weights + 64;
    at < end;
    at += 8, own += 64
  ) {
    const x = v128.load64_splat(point + at);
    const y = v128.load64_splat(next + at);
    let weight = v128.load(own);
    a = mulAdd(x, weight, a);
    e = mulAdd(y, weight, e);
    weight = v128.load(own, 16);
    b = mulAdd(x, weight, b);
    f = mulAdd(y, weight, f);
    if (isHalf) continue;
    weight = v128.load(own, 32);
    c = mulAdd(x, weight, c);
    g = mulAdd(y, weight, g);
    weight = v128.load(own, 48);
    d = mulAdd(x, weight, d);
    h = mulAdd(y, weight, h);
  }
  storeFour(scores, a, b, c, d);
  storeFour(scores + 64, e, f, g, h);
  for (let feature = 0; feature < set.categoricalCount; feature++) {
    for (let at: usize = 0; at < 64; at += 16) {
      addLanes(scores + at, v128.load(weights + usize(axisOf(set, point, feature) + 1) * 64 + at));
      addLanes(scores + 64 + at, v128.load(weights + usize(axisOf(set, next, feature) + 1) * 64 + at));
    }
  }
}

function storeFour(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
}

/** Adds a point to a cluster's size and sums, or with the sign -1 takes it away. */
function accumulate(set: PointSet, point: usize, sign: f64, cluster: i32, sums: usize): void {
  const own = at8(sums, 1 + cluster * (set.axisCount + 1));
  const count = set.numericCount;
  addAt(own, sign);
  let axis = 0;
  for (; axis + 2 <= count; axis += 2)
    addLanes(at8(own + 8, axis), f64x2.mul(f64x2.splat(sign), v128.load(at8(point, axis))));
  if (axis < count) addAt(at8(own + 8, axis), sign * load<f64>(at8(point, axis)));
  for (let feature = 0; feature < set.categoricalCount; feature++)
    addAt(at8(own + 8, axisOf(set, point, feature)), sign);
}

function addToCluster(set: PointSet, point: usize, score: f64, cluster: i32, sums: usize): void {
  addAt(sums, max(0, score + squaredNormOf(set, point)));
  accumulate(set, point, 1, cluster, sums);
}

/**
 * Assigns each of this task's points to its nearest centre; a tie goes to the first. Sums the inertia, then
 * each cluster's size and coordinates.
 */
export function assignPoints(task: i32, taskCount: i32, address: usize, centerCount: i32): void {
  const set = changetype<PointSet>(address);
  const scores = set.work + usize(task) * set.workBytes;
  const rowPairCount = (set.rowCount + 1) >> 1;
  const end = 2 * rangeStart(task + 1, taskCount, 0, rowPairCount);
  for (let row = 2 * rangeStart(task, taskCount, 0, rowPairCount); row < end; row += 2) {
    const point = pointAt(set, row);
    let best = f64x2.splat(Infinity);
    let nearest = i64x2.splat(0);
    for (let center = 0; center < centerCount; center++) {
      if ((center & 7) === 0) scoreTwo(set, point, center >> 3, scores, centerCount - center <= 4);
      const own = at8(scores, center & 7);
      const score = f64x2.replace_lane(v128.load64_splat(own), 1, load<f64>(own, 64));
      nearest = v128.bitselect(i64x2.splat(center), nearest, f64x2.lt(score, best));
      best = f64x2.pmin(best, score);
    }
    addToCluster(set, point, f64x2.extract_lane(best, 0), i32x4.extract_lane(nearest, 0), scores + 128);
    if (row + 1 < set.rowCount)
      addToCluster(
        set,
        point + set.pointBytes,
        f64x2.extract_lane(best, 1),
        i32x4.extract_lane(nearest, 2),
        scores + 128,
      );
  }
}

/** An upper bound on the rounding error of a squared distance, relative to the squares that it is computed from. */
const ROUNDING = 1e-12;

function moveTo(set: PointSet, row: i32, cluster: i32, clusters: usize, sums: usize): void {
  const before = load<i32>(at4(clusters, row));
  if (before === cluster || row === set.rowCount) return;
  if (before >= 0) accumulate(set, pointAt(set, row), -1, before, sums);
  accumulate(set, pointAt(set, row), 1, cluster, sums);
  store<i32>(at4(clusters, row), cluster);
}

/**
 * Like `assignPoints`, but sums only the changes since the last call, and no inertia. A point's margin is how
 * much nearer its own centre is than any other. `marginDrops` bounds, per cluster, how far the centres' moves
 * can have reduced it. A point whose margin is still positive is skipped (Hamerly, 2010).
 */
export function reassignPoints(
  task: i32,
  taskCount: i32,
  address: usize,
  centerCount: i32,
  clusters: usize,
  margins: usize,
  marginDrops: usize,
): void {
  const set = changetype<PointSet>(address);
  const scores = set.work + usize(task) * set.workBytes;
  const rowPairCount = (set.rowCount + 1) >> 1;
  const end = 2 * rangeStart(task + 1, taskCount, 0, rowPairCount);
  const zero = f64x2.splat(0);
  for (let row = 2 * rangeStart(task, taskCount, 0, rowPairCount); row < end; row += 2) {
    const marginDrop = f64x2.replace_lane(
      v128.load64_splat(at8(marginDrops, max(0, load<i32>(at4(clusters, row))))),
      1,
      load<f64>(at8(marginDrops, max(0, load<i32>(at4(clusters, row + 1))))),
    );
    const margin = f64x2.sub(v128.load(at8(margins, row)), marginDrop);
    v128.store(at8(margins, row), margin);
    if (i64x2.all_true(f64x2.gt(margin, zero))) continue;

    const point = pointAt(set, row);
    let best = f64x2.splat(Infinity);
    let second = best;
    let nearest = i64x2.splat(0);
    for (let center = 0; center < centerCount; center++) {
      if ((center & 7) === 0) scoreTwo(set, point, center >> 3, scores, centerCount - center <= 4);
      const own = at8(scores, center & 7);
      const score = f64x2.replace_lane(v128.load64_splat(own), 1, load<f64>(own, 64));
      nearest = v128.bitselect(i64x2.splat(center), nearest, f64x2.lt(score, best));
      second = f64x2.pmin(second, f64x2.pmax(best, score));
      best = f64x2.pmin(best, score);
    }
    const squaredNorms = squaredNormsOfTwo(set, point);
    const far = f64x2.add(second, squaredNorms);
    const roundingError = f64x2.mul(f64x2.splat(ROUNDING), f64x2.add(f64x2.abs(far), squaredNorms));
    const upperBound = f64x2.sqrt(f64x2.add(f64x2.add(best, squaredNorms), roundingError));
    // A NaN margin is not positive, so the point is measured again next time.
    v128.store(at8(margins, row), f64x2.sub(f64x2.sqrt(f64x2.sub(far, roundingError)), upperBound));
    moveTo(set, row, i32x4.extract_lane(nearest, 0), clusters, scores + 128);
    moveTo(set, row + 1, i32x4.extract_lane(nearest, 2), clusters, scores + 128);
  }
}

/**
 * One step of k-means++. `squares` holds each point's squared distance to the nearest centre so far. For each
 * of up to eight candidates, writes the distances that adding it would give to a column of `out`, and sums
 * them.
 */
export function tryCandidates(
  task: i32,
  taskCount: i32,
  address: usize,
  candidateCount: i32,
  squares: usize,
  out: usize,
): void {
  const set = changetype<PointSet>(address);
  const scores = set.work + usize(task) * set.workBytes;
  const rowPairCount = (set.rowCount + 1) >> 1;
  const end = rangeStart(task + 1, taskCount, 0, rowPairCount);
  for (let rowPair = rangeStart(task, taskCount, 0, rowPairCount); rowPair < end; rowPair++) {
    const point = pointAt(set, 2 * rowPair);
    scoreTwo(set, point, 0, scores, candidateCount <= 4);
    const known = v128.load(at16(squares, rowPair));
    const squaredNorms = squaredNormsOfTwo(set, point);
    for (let candidate = 0; candidate < candidateCount; candidate++) {
      const own = at8(scores, candidate);
      const score = f64x2.replace_lane(v128.load64_splat(own), 1, load<f64>(own, 64));
      const square = f64x2.pmin(known, f64x2.pmax(f64x2.splat(0), f64x2.add(squaredNorms, score)));
      v128.store(at16(out, candidate * rowPairCount + rowPair), square);
      addAt(own + 128, sumOfLanes(square));
    }
  }
}
