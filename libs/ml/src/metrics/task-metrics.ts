import type { Metrics, Task } from '#contract';
import type { Label } from '../data/labels.js';
import { finiteOrNull, sum } from '../numbers.js';
import { classificationMetrics } from './classification-metrics.js';
import { emptyMetrics } from './empty-metrics.js';
import { regressionMetrics } from './regression-metrics.js';
import type { Scored } from './scored.js';

export async function taskMetrics(
  scored: Scored,
  task: Task,
  labels: readonly Label[] | null,
  budgetBytes: number,
): Promise<Metrics> {
  if (labels) return classificationMetrics(scored, labels, budgetBytes);
  if (task === 'REGRESSION') return regressionMetrics(scored);
  let total = 0;
  for await (const { squaredDistances, predictions } of scored.chunks)
    total += sum(squaredDistances ?? predictions);
  return unsupervisedMetrics(task, scored.rowCount, total / scored.rowCount);
}

/** The metrics of a task with no target, which has only one. */
export function unsupervisedMetrics(task: Task, rowCount: number, value: number): Metrics {
  const field = task === 'OUTLIER_DETECTION' ? 'outlierShare' : 'meanSquaredDistance';
  return { ...emptyMetrics(rowCount), [field]: finiteOrNull(value) };
}
