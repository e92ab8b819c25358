import { AssayError, AUTOMATIC, DEFAULT_THRESHOLD, type ParamsOf } from '#contract';
import type { TrainingData } from '../estimators/estimator.js';

export type TreeParams = ParamsOf<'DECISION_TREE'>;
export type DataShape = Omit<TrainingData, 'batches'>;

const AUTOMATIC_LEAF = { maxRows: 20, rowFraction: 0.02 };

export const outputCountOf = ({ labels }: DataShape): number =>
  labels && labels.length > 2 ? labels.length : 1;

export function minRowsPerLeafOf({ rowCount }: DataShape, { minRowsPerLeaf }: TreeParams): number {
  if (minRowsPerLeaf !== AUTOMATIC) return minRowsPerLeaf;
  return Math.max(1, Math.min(AUTOMATIC_LEAF.maxRows, Math.floor(rowCount * AUTOMATIC_LEAF.rowFraction)));
}

export function featuresPerSplitOf(
  { labels }: DataShape,
  { featureFraction }: TreeParams,
  featureCount: number,
): number {
  if (featureFraction !== AUTOMATIC) return Math.max(1, Math.round(featureFraction * featureCount));
  return labels ? Math.max(1, Math.round(Math.sqrt(featureCount))) : Math.floor(featureCount / 2) + 1;
}

export function checkThreshold({ labels }: DataShape, { threshold }: TreeParams): void {
  if (threshold === DEFAULT_THRESHOLD || labels?.length === 2) return;
  const target = labels ? `the target has ${labels.length}` : 'this is a regression';
  throw new AssayError(
    'INVALID_PARAMETER',
    `params.threshold: applies to two classes, and ${target}; got ${threshold}. Omit it.`,
  );
}
