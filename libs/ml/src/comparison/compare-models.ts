import {
  appliesTo,
  ComparedMetric,
  isLowerBetter,
  type MetricDifference,
  type Metrics,
  metricValue,
} from '#contract';
import type { Scored } from '../metrics/scored.js';
import { classificationSpreads } from './classification-sampling-errors.js';
import { MIN_ROWS, intervalOf, type Spreads } from './intervals.js';
import type { Pair } from './paired-chunks.js';
import { regressionSpreads } from './regression-sampling-errors.js';

export type Judged = Scored & { metrics: Metrics };

// Two fits of the same model may differ by this share, in rounding alone.
const ROUNDING = 1e-10;

/** The second model's main figures minus the first's, with paired intervals. */
export async function compareModels(
  models: Pair<Judged>,
  confidence: number,
  budgetBytes: number,
): Promise<MetricDifference[]> {
  const task = models[0].metrics.classes ? 'CLASSIFICATION' : 'REGRESSION';
  const spreads = await spreadsOf(models, budgetBytes);
  const compare = async (metric: ComparedMetric): Promise<MetricDifference> => {
    const [before, after] = models.map(({ metrics }) => metricValue(metrics, metric));
    const spread = spreads[metric];
    const unclear = { metric, lower: null, upper: null, verdict: 'NO_CLEAR_DIFFERENCE' } as const;
    if (before === null || after === null) return { ...unclear, difference: null };
    const difference = after - before;
    if (!spread || !Number.isFinite(spread.stdError)) return { ...unclear, difference };
    const [lower, upper] = await intervalOf(difference, spread, confidence);
    const isClear = (lower > 0 || upper < 0) && Math.abs(difference) > ROUNDING * Math.abs(before);
    const verdict = !isClear ? unclear.verdict : upper < 0 === isLowerBetter(metric) ? 'BETTER' : 'WORSE';
    return { metric, difference, lower, upper, verdict };
  };
  return Promise.all(ComparedMetric.options.filter((metric) => appliesTo(metric, task)).map(compare));
}

async function spreadsOf(models: Pair<Judged>, budgetBytes: number): Promise<Spreads> {
  const { rowCount, classes } = models[0].metrics;
  if (rowCount < MIN_ROWS) return {};
  const classCounts = classes?.map((ofClass) => ofClass.rowCount);
  return classCounts ? classificationSpreads(models, classCounts, budgetBytes) : regressionSpreads(models);
}
