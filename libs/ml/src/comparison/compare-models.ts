import {
  appliesTo,
  ComparedMetric,
  isLowerBetter,
  type MetricDifference,
  type Metrics,
  metricValue,
} from '#contract';
import type { Scored } from '../metrics/scored.js';
import { classificationSamplingErrors } from './classification-sampling-errors.js';
import { MIN_ROWS, intervalOf, type SamplingErrors } from './intervals.js';
import type { Pair } from './paired-chunks.js';
import { regressionSamplingErrors } from './regression-sampling-errors.js';

export type ScoredWithMetrics = Scored & { metrics: Metrics };

// Two fits of the same model can differ by this fraction through rounding alone.
const RELATIVE_TOLERANCE = 1e-10;

/** The second model's metrics minus the first's, with paired confidence intervals. */
export async function compareModels(
  models: Pair<ScoredWithMetrics>,
  confidence: number,
  budgetBytes: number,
): Promise<MetricDifference[]> {
  const task = models[0].metrics.classes ? 'CLASSIFICATION' : 'REGRESSION';
  const samplingErrors = await samplingErrorsOf(models, budgetBytes);
  const compare = async (metric: ComparedMetric): Promise<MetricDifference> => {
    const [before, after] = models.map(({ metrics }) => metricValue(metrics, metric));
    const samplingError = samplingErrors[metric];
    const unclear = { metric, lower: null, upper: null, verdict: 'NO_CLEAR_DIFFERENCE' } as const;
    if (before === null || after === null) return { ...unclear, difference: null };
    const difference = after - before;
    if (!samplingError || !Number.isFinite(samplingError.stdError)) return { ...unclear, difference };
    const [lower, upper] = await intervalOf(difference, samplingError, confidence);
    const isClear = (lower > 0 || upper < 0) && Math.abs(difference) > RELATIVE_TOLERANCE * Math.abs(before);
    const verdict = !isClear ? unclear.verdict : upper < 0 === isLowerBetter(metric) ? 'BETTER' : 'WORSE';
    return { metric, difference, lower, upper, verdict };
  };
  return Promise.all(ComparedMetric.options.filter((metric) => appliesTo(metric, task)).map(compare));
}

async function samplingErrorsOf(
  models: Pair<ScoredWithMetrics>,
  budgetBytes: number,
): Promise<SamplingErrors> {
  const { rowCount, classes } = models[0].metrics;
  if (rowCount < MIN_ROWS) return {};
  const classCounts = classes?.map((ofClass) => ofClass.rowCount);
  return classCounts
    ? classificationSamplingErrors(models, classCounts, budgetBytes)
    : regressionSamplingErrors(models);
}
