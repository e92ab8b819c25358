import type { Column, Metrics, ModelMetrics } from '#contract';
import type { Split } from '../data/split.js';
import type { Progress } from '../estimators/estimator.js';
import { emptyMetrics } from '../metrics/empty-metrics.js';
import { finiteOrNull, Moments, sum } from '../numbers.js';
import { fitPipeline, type Recipe } from './fit-pipeline.js';
import type { TrainingTable } from './training-table.js';

const FIGURES = [
  'rmse',
  'mae',
  'r2',
  'accuracy',
  'precision',
  'recall',
  'f1',
  'logLoss',
  'areaUnderRoc',
  'areaUnderPr',
  'averagePrecision',
] as const;

type CrossValidation = Pick<ModelMetrics, 'crossValidation' | 'crossValidationStddev'>;

/** Scores each fold with preprocessing and a model fitted on the other folds alone. */
export async function crossValidate(
  table: TrainingTable,
  recipe: Recipe,
  columns: readonly Column[],
  folds: Split['folds'],
  onProgress: Progress,
): Promise<CrossValidation> {
  if (folds.length === 0) return { crossValidation: null, crossValidationStddev: null };
  const results: Metrics[] = [];
  for (const [index, { train, test }] of folds.entries()) {
    const surveys = await table.survey(columns, train);
    const pipeline = await fitPipeline(table, recipe, surveys, train, (fraction) =>
      onProgress((index + fraction) / folds.length),
    );
    results.push(await pipeline.evaluate(test));
  }
  return summarize(results);
}

/** A fold where a figure is undefined, such as an area with one class, is left out of that figure. */
function summarize(results: readonly Metrics[]): CrossValidation {
  const rowCount = sum(results.map((result) => result.rowCount));
  const [means, spreads] = [emptyMetrics(rowCount), emptyMetrics(rowCount)];
  for (const figure of FIGURES) {
    const moments = new Moments();
    for (const value of results.map((result) => result[figure])) if (value !== null) moments.add(value);
    means[figure] = moments.count === 0 ? null : moments.mean;
    spreads[figure] = finiteOrNull(moments.stddev ?? NaN);
  }
  return { crossValidation: means, crossValidationStddev: spreads };
}
