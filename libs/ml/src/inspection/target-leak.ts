import { quote, type Warning } from '#contract';
import { joinBatches, slotOf } from '../data/join-batches.js';
import { subsampleRows } from '../data/row-sets.js';
import type { Target } from '../data/target.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf, inBatchOrder } from '../preprocessing/feature.js';
import type { ColumnStats } from '../preprocessing/column-stats.js';
import type { TrainingView } from '../training/training-table.js';
import { warning } from '../warnings.js';
import {
  determinesClass,
  determinesValue,
  groupByValue,
  isMonotonic,
  separatesClasses,
} from './leak-checks.js';

const ROWS = { min: 20, max: 5000, maxCells: 200_000, minSample: 500 };
const MAX_CATEGORIES = 2000;

/** Checks a sample of the training rows for features that predict the target almost perfectly on their own. */
export async function leakWarnings(
  { table, rows }: TrainingView,
  columnStats: readonly ColumnStats[],
  target: Target,
  seed: number,
): Promise<Warning[]> {
  if (rows.rowCount < ROWS.min) return [];
  const size = Math.min(ROWS.max, Math.max(ROWS.minSample, Math.floor(ROWS.maxCells / columnStats.length)));
  const sample = subsampleRows(rows, table.rowCount, size, seed);
  const features = columnStats.map((stats) => stats.toFeature(MAX_CATEGORIES));
  const design = designOf(features, rows.rowCount);
  const batch = await joinBatches(
    table.batches(new Encoder(features, true), design, sample),
    design,
    sample.rowCount,
  );
  const [determines, orders] = target.labels
    ? [determinesClass, separatesClasses]
    : [determinesValue, isMonotonic];
  return inBatchOrder(features).flatMap(({ name, kind }, slot) => {
    const { present, all, byMissingness, missingCount } = groupByValue(
      slotOf(batch, design, slot),
      batch.target,
    );
    const isOrdered = kind === 'numeric' && missingCount <= batch.rowCount / 2 && orders(present);
    const evidence = isOrdered
      ? 'the order of its values follows the target'
      : determines(all)
        ? 'each of its values goes with one value of the target'
        : missingCount > 0 && determines(byMissingness) && 'whether it is missing tells the target';
    if (!evidence) return [];
    const message =
      `${quote(name)} gives away the target ${quote(target.column.name)}: ${evidence}. ` +
      'If it is not known before the target is, the metrics are too good: name it in exclude.';
    return [warning('TARGET_LEAK', message)];
  });
}
