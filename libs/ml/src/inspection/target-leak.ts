import { quote, type Warning } from '#contract';
import { joinBatches, slotOf } from '../data/join-batches.js';
import { thinRows } from '../data/row-sets.js';
import type { Target } from '../data/target.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf, inBatchOrder } from '../preprocessing/feature.js';
import type { Survey } from '../preprocessing/column-stats.js';
import type { Portion } from '../training/training-table.js';
import { warning } from '../warnings.js';
import {
  determinesClass,
  determinesValue,
  groupByValue,
  ordersValue,
  separatesClasses,
} from './leak-checks.js';

const ROWS = { fewest: 20, most: 5000, mostCells: 200_000, whenWide: 500 };
const MAX_CATEGORIES = 2000;

/** Looks, in a sample of the training rows, for features that alone all but give the target. */
export async function leakWarnings(
  { table, rows }: Portion,
  surveys: readonly Survey[],
  target: Target,
  seed: number,
): Promise<Warning[]> {
  if (rows.rowCount < ROWS.fewest) return [];
  const size = Math.min(ROWS.most, Math.max(ROWS.whenWide, Math.floor(ROWS.mostCells / surveys.length)));
  const sample = thinRows(rows, table.rowCount, size, seed);
  const features = surveys.map((survey) => survey.toFeature(MAX_CATEGORIES));
  const design = designOf(features, rows.rowCount);
  const batch = await joinBatches(
    table.batches(new Encoder(features, true), design, sample),
    design,
    sample.rowCount,
  );
  const [determines, orders] = target.labels
    ? [determinesClass, separatesClasses]
    : [determinesValue, ordersValue];
  return inBatchOrder(features).flatMap(({ name, kind }, slot) => {
    const { present, all, gaps, missingCount } = groupByValue(slotOf(batch, design, slot), batch.target);
    const isOrdered = kind === 'numeric' && missingCount <= batch.rowCount / 2 && orders(present);
    const clue = isOrdered
      ? 'the order of its values follows the target'
      : determines(all)
        ? 'each of its values goes with one value of the target'
        : missingCount > 0 && determines(gaps) && 'whether it is missing tells the target';
    if (!clue) return [];
    const message =
      `${quote(name)} gives away the target ${quote(target.column.name)}: ${clue}. ` +
      'If it is not known before the target is, the metrics are too good: name it in exclude.';
    return [warning('TARGET_LEAK', message)];
  });
}
