import { expectedDepth, type IsolationForest, goesRight, isMissing, LEAF } from './isolation-forest.js';
import type { Random } from '../random.js';

/** The rows that any tree sampled, row-major. */
export interface SampledRows {
  values: Float64Array;
  width: number;
  numericCount: number;
}

/** `samples` holds each tree's rows, equally many. The threshold is left for the caller to set. */
export function growIsolationForest(
  sampled: SampledRows,
  samples: readonly Int32Array[],
  random: Random,
): IsolationForest {
  const maxDepth = Math.ceil(Math.log2(samples[0].length));
  const capacity = samples.length * 2 * samples[0].length;
  const features = new Int32Array(capacity).fill(LEAF);
  const [lefts, sizes] = [new Int32Array(capacity), new Int32Array(capacity)];
  const [splits, lengths] = [new Float64Array(capacity), new Float64Array(capacity)];
  let nodeCount = 0;

  const grow = (node: number, rows: number[], depth: number): void => {
    sizes[node] = rows.length;
    lengths[node] = depth + expectedDepth(rows.length);
    const choice = depth < maxDepth ? chooseSplit(sampled, rows, random) : undefined;
    if (!choice) return;
    const left = nodeCount;
    nodeCount += 2;
    [features[node], splits[node], lefts[node]] = [choice.feature, choice.split, left];
    divide(sampled, rows, choice, random).forEach((side, index) => grow(left + index, side, depth + 1));
  };
  const roots = Int32Array.from(samples, (rows) => {
    const root = nodeCount++;
    grow(root, [...rows], 0);
    return root;
  });
  return {
    roots,
    features: features.slice(0, nodeCount),
    numericCount: sampled.numericCount,
    splits: splits.slice(0, nodeCount),
    lefts: lefts.slice(0, nodeCount),
    sizes: sizes.slice(0, nodeCount),
    lengths: lengths.slice(0, nodeCount),
    threshold: 1,
  };
}

/** 30 random bits. `Random.fraction` takes 53, and would give another forest for the same seed. */
const coarseFraction = (random: Random): number => random.nextInt(2 ** 30) / 2 ** 30;

interface RandomSplit {
  feature: number;
  split: number;
}

/** Picks only among the features that vary in this node, so that constant and empty columns change nothing. */
function chooseSplit(
  { values, width, numericCount }: SampledRows,
  rows: number[],
  random: Random,
): RandomSplit | undefined {
  const varying: number[] = [];
  for (let feature = 0; feature < width; feature++) {
    let first = NaN;
    for (const row of rows) {
      const value = values[row * width + feature];
      if (isMissing(first)) first = value;
      else if (value < first || value > first) {
        varying.push(feature);
        break;
      }
    }
  }
  if (varying.length === 0) return undefined;
  const feature = varying[random.nextInt(varying.length)];
  const seen = rows.map((row) => values[row * width + feature]).filter((value) => !isMissing(value));
  if (feature >= numericCount) {
    const categories = [...new Set(seen)];
    return { feature, split: categories[random.nextInt(categories.length)] };
  }
  const [min, max] = [seen.reduce((a, b) => Math.min(a, b)), seen.reduce((a, b) => Math.max(a, b))];
  const split = min + coarseFraction(random) * (max - min);
  return { feature, split: split < max ? split : min };
}

function divide(
  sampled: SampledRows,
  rows: number[],
  { feature, split }: RandomSplit,
  random: Random,
): number[][] {
  const sides: number[][] = [[], []];
  const missing: number[] = [];
  for (const row of rows) {
    const value = sampled.values[row * sampled.width + feature];
    if (isMissing(value)) missing.push(row);
    else sides[Number(goesRight(value, split, feature < sampled.numericCount))].push(row);
  }
  const rightFraction = sides[1].length / (rows.length - missing.length);
  for (const row of missing) sides[Number(coarseFraction(random) < rightFraction)].push(row);
  return sides;
}
