import type { ComparedMetric, MetricDifference, Metrics } from '#contract';
import type { Scored } from '../metrics/scored.js';
import { classificationSpreads } from './classification-spreads.js';
import { MIN_ROWS, intervalOf, type Spreads } from './intervals.js';
import type { Pair } from './paired-chunks.js';
import { regressionSpreads } from './regression-spreads.js';

export type Judged = Scored & { metrics: Metrics };

interface Figure {
  metric: ComparedMetric;
  field: 'rmse' | 'mae' | 'r2' | 'accuracy' | 'logLoss' | 'areaUnderRoc' | 'areaUnderPr';
  higherIsBetter: boolean;
}

const OF_REGRESSION: Figure[] = [
  { metric: 'RMSE', field: 'rmse', higherIsBetter: false },
  { metric: 'MAE', field: 'mae', higherIsBetter: false },
  { metric: 'R2', field: 'r2', higherIsBetter: true },
];
const OF_CLASSIFICATION: Figure[] = [
  { metric: 'ACCURACY', field: 'accuracy', higherIsBetter: true },
  { metric: 'LOG_LOSS', field: 'logLoss', higherIsBetter: false },
  { metric: 'AREA_UNDER_ROC', field: 'areaUnderRoc', higherIsBetter: true },
  { metric: 'AREA_UNDER_PR', field: 'areaUnderPr', higherIsBetter: true },
];

// Two fits of the same model may differ by this share, in rounding alone.
const ROUNDING = 1e-10;

/** The second model's main figures minus the first's, with paired intervals. */
export async function compareModels(
  models: Pair<Judged>,
  confidence: number,
  budgetBytes: number,
): Promise<MetricDifference[]> {
  const [first, second] = models;
  const spreads = await spreadsOf(models, budgetBytes);
  const compare = async ({ metric, field, higherIsBetter }: Figure): Promise<MetricDifference> => {
    const [before, after, spread] = [first.metrics[field], second.metrics[field], spreads[metric]];
    const unclear = { metric, lower: null, upper: null, verdict: 'NO_CLEAR_DIFFERENCE' } as const;
    if (before === null || after === null) return { ...unclear, difference: null };
    const difference = after - before;
    if (!spread || !Number.isFinite(spread.stdError)) return { ...unclear, difference };
    const [lower, upper] = await intervalOf(difference, spread, confidence);
    const isClear = (lower > 0 || upper < 0) && Math.abs(difference) > ROUNDING * Math.abs(before);
    const verdict = !isClear ? unclear.verdict : lower > 0 === higherIsBetter ? 'BETTER' : 'WORSE';
    return { metric, difference, lower, upper, verdict };
  };
  return Promise.all((first.metrics.classes ? OF_CLASSIFICATION : OF_REGRESSION).map(compare));
}

async function spreadsOf(models: Pair<Judged>, budgetBytes: number): Promise<Spreads> {
  const { rowCount, classes } = models[0].metrics;
  if (rowCount < MIN_ROWS) return {};
  const classCounts = classes?.map((ofClass) => ofClass.rowCount);
  return classCounts ? classificationSpreads(models, classCounts, budgetBytes) : regressionSpreads(models);
}
