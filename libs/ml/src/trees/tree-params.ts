import { AssayError } from '#contract';
import type { TrainingData } from '../estimators/estimator.js';
import type { Params, ParamTable } from '../spec/parameters.js';
import { MAX_BINS } from './binned-table.js';

export type TreeParam =
  'maxDepth' | 'maxLeaves' | 'minRowsPerLeaf' | 'maxBins' | 'featureFraction' | 'threshold';
export type Shape = Omit<TrainingData, 'batches'>;

/** As `minRowsPerLeaf` or `featureFraction`: chosen from the size of the data. */
export const AUTOMATIC = 0;
export const MAX_TREES = 10_000;
const EVEN_ODDS = 0.5;
const AUTOMATIC_LEAF = { mostRows: 20, shareOfRows: 0.02 };

export const TREE_PARAMS: ParamTable<TreeParam> = {
  maxDepth: { default: 64, min: 1, max: 256 },
  maxLeaves: { default: 16_384, min: 2, max: 2 ** 24 },
  minRowsPerLeaf: { default: AUTOMATIC, min: 0 },
  maxBins: { default: MAX_BINS, min: 2, max: MAX_BINS },
  featureFraction: { default: 1, min: 0, max: 1 },
  threshold: { default: EVEN_ODDS, min: 0, max: 1, exclusive: true },
};

export const ROW_FRACTION: ParamTable<'rowFraction'>['rowFraction'] = { default: 1, min: 0.001, max: 1 };

export const outputCountOf = ({ labels }: Shape): number => (labels && labels.length > 2 ? labels.length : 1);

export function minRowsPerLeafOf({ rowCount }: Shape, { minRowsPerLeaf }: Params<TreeParam>): number {
  if (minRowsPerLeaf !== AUTOMATIC) return minRowsPerLeaf;
  return Math.max(1, Math.min(AUTOMATIC_LEAF.mostRows, Math.floor(rowCount * AUTOMATIC_LEAF.shareOfRows)));
}

export function featuresPerSplitOf(
  { labels }: Shape,
  { featureFraction }: Params<TreeParam>,
  featureCount: number,
): number {
  if (featureFraction !== AUTOMATIC) return Math.max(1, Math.round(featureFraction * featureCount));
  return labels ? Math.max(1, Math.round(Math.sqrt(featureCount))) : Math.floor(featureCount / 2) + 1;
}

export function checkThreshold({ labels }: Shape, { threshold }: Params<TreeParam>): void {
  if (threshold === EVEN_ODDS || labels?.length === 2) return;
  const target = labels ? `the target has ${labels.length}` : 'this is a regression';
  throw new AssayError(
    'INVALID_PARAMETER',
    `params.threshold: applies to two classes, and ${target}; got ${threshold}. Omit it.`,
  );
}
