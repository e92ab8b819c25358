export const LEAF = -1;

/** Isolation trees, a node at each index. This is a stored format. */
export interface IsolationForest {
  roots: Int32Array;
  /** The feature that a node splits on, or LEAF. Categorical ones are numbered from `numericCount`. */
  features: Int32Array;
  numericCount: number;
  /** Numbers above this go right. For a categorical feature, the one code that goes right. */
  splits: Float64Array;
  /** The right child follows the left one. */
  lefts: Int32Array;
  /** The number of sampled rows that reached the node. */
  sizes: Int32Array;
  /** The path length: the node's depth, plus the expected number of further splits to isolate one of its rows. */
  lengths: Float64Array;
  /** Rows that score above this are outliers. */
  threshold: number;
}

const EULER_GAMMA = 0.5772156649015329;

/** The mean depth of a leaf in a random binary tree over this many rows. */
export function expectedDepth(rows: number): number {
  return rows <= 2 ? Math.max(0, rows - 1) : 2 * (Math.log(rows - 1) + EULER_GAMMA - (rows - 1) / rows);
}

export const isMissing = Number.isNaN;

export const goesRight = (value: number, split: number, isNumber: boolean): boolean =>
  isNumber ? value > split : value === split;

/** A row that lacks a split's feature goes both ways, weighted by the number of sampled rows on each side. */
function pathLength(forest: IsolationForest, from: number, row: Float64Array): number {
  const { features, splits, lefts, sizes, numericCount } = forest;
  let node = from;
  for (let feature = features[node]; feature !== LEAF; feature = features[node]) {
    const value = row[feature];
    const left = lefts[node];
    if (isMissing(value)) {
      const both =
        sizes[left] * pathLength(forest, left, row) + sizes[left + 1] * pathLength(forest, left + 1, row);
      return both / sizes[node];
    }
    node = goesRight(value, splits[node], feature < numericCount) ? left + 1 : left;
  }
  return forest.lengths[node];
}

/** The anomaly score, from 0 to 1. It is 0.5 for a row whose path length is the expected one. */
export function scoreRow(forest: IsolationForest, row: Float64Array): number {
  const { roots } = forest;
  let total = 0;
  for (let tree = 0; tree < roots.length; tree++) total += pathLength(forest, roots[tree], row);
  return scoreOfPaths(forest, total);
}

export function scoreOfPaths({ roots, lengths }: IsolationForest, total: number): number {
  const expectedLength = lengths[roots[0]];
  return expectedLength === 0 ? 0.5 : 2 ** -(total / roots.length / expectedLength);
}

/** For each feature, how much its splits shortened the row's expected path length. */
export function featureAttributions(forest: IsolationForest, row: Float64Array): Float64Array {
  const attributions = row.map((value) => (isMissing(value) ? -Infinity : 0));
  for (let tree = 0; tree < forest.roots.length; tree++)
    addAttributions(forest, forest.roots[tree], row, 1, attributions);
  return attributions;
}

function addAttributions(
  forest: IsolationForest,
  from: number,
  row: Float64Array,
  weight: number,
  attributions: Float64Array,
): void {
  const { features, splits, lefts, sizes, lengths, numericCount } = forest;
  for (let node = from, feature = features[node]; feature !== LEAF; feature = features[node]) {
    const left = lefts[node];
    if (isMissing(row[feature])) {
      addAttributions(forest, left, row, (weight * sizes[left]) / sizes[node], attributions);
      return addAttributions(forest, left + 1, row, (weight * sizes[left + 1]) / sizes[node], attributions);
    }
    const child = left + Number(goesRight(row[feature], splits[node], feature < numericCount));
    attributions[feature] += weight * (lengths[node] - lengths[child]);
    node = child;
  }
}
