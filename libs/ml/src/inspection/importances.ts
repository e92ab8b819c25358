import { Random } from '../random.js';
import { type ChoiceMetric, type Importances, metricValue } from '#contract';
import { joinBatches, slotOf } from '../data/join-batches.js';
import { subsampleRows } from '../data/row-sets.js';
import { scoreOf } from '../metrics/selection-metric.js';
import { finiteOrNull, Moments } from '../numbers.js';
import { inBatchOrder } from '../preprocessing/feature.js';
import type { Pipeline } from '../training/fit-pipeline.js';
import type { TrainingView } from '../training/training-table.js';

const SHUFFLES = 3;
/** The sample shrinks as the features grow, to keep to about this many predictions. */
const PREDICTIONS = 30_000;
const ROWS = { min: 100, max: 2000 };

/** Null when the metric is undefined on these rows. */
export async function permutationImportances(
  pipeline: Pipeline,
  { table, rows }: TrainingView,
  requested: ChoiceMetric,
  seed: number,
): Promise<Omit<Importances, 'isHeldOut'> | null> {
  const { features, design } = pipeline;
  const affordable = Math.floor(PREDICTIONS / SHUFFLES / features.length);
  const sample = subsampleRows(
    rows,
    table.rowCount,
    Math.min(ROWS.max, Math.max(ROWS.min, affordable)),
    seed,
  );
  const batch = await joinBatches(pipeline.encode({ table, rows: sample }), design, sample.rowCount);
  const unshuffled = await pipeline.evaluateBatch(batch);
  // AUC is undefined on a sample that lacks a class, so fall back to log loss.
  const metric =
    metricValue(unshuffled, requested) === null && unshuffled.logLoss !== null ? 'LOG_LOSS' : requested;
  const before = metricValue(unshuffled, metric);
  if (before === null || batch.rowCount < 2) return null;

  const random = new Random(seed);
  const found: Importances['features'] = [];
  for (const [slot, { name }] of inBatchOrder(features).entries()) {
    const values = slotOf(batch, design, slot);
    const original = values.slice();
    const losses = new Moments();
    for (let shuffle = 0; shuffle < SHUFFLES; shuffle++) {
      for (let row = values.length - 1; row > 0; row--) {
        const other = random.nextInt(row + 1);
        [values[row], values[other]] = [values[other], values[row]];
      }
      const after = metricValue(await pipeline.evaluateBatch(batch), metric);
      if (after === null) return null;
      losses.add(scoreOf(before, metric) - scoreOf(after, metric));
    }
    values.set(original);
    found.push({ feature: name, mean: losses.mean, stddev: finiteOrNull(losses.stddev ?? 0) ?? 0 });
  }
  return { metric, rowCount: batch.rowCount, features: found.sort((left, right) => right.mean - left.mean) };
}
