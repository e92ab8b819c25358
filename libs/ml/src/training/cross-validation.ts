import type { Column, Metrics, ModelMetrics } from '#contract';
import type { Split } from '../data/split.js';
import type { Progress } from '../estimators/estimator.js';
import { emptyMetrics } from '../metrics/empty-metrics.js';
import { finiteOrNull, Moments, sum } from '../numbers.js';
import type { Recipe } from '../spec/recipes.js';
import { fitPipeline } from './fit-pipeline.js';
import type { Workspace } from './workspace.js';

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
  'meanSquaredDistance',
  'outlierShare',
] as const;

type CrossValidation = Pick<ModelMetrics, 'crossValidation' | 'crossValidationStddev'>;

/** Scores each fold with preprocessing and a model fitted on the other folds alone. */
export async function crossValidate(
  workspace: Workspace,
  recipe: Recipe,
  columns: readonly Column[],
  folds: Split['folds'],
  onProgress: Progress,
): Promise<CrossValidation> {
  if (folds.length === 0) return { crossValidation: null, crossValidationStddev: null };
  const results: Metrics[] = [];
  for (const [index, { train, test }] of folds.entries()) {
    await workspace.withPrepared(train, async ({ training, heldOut }) => {
      const surveys = await training.table.survey(columns, training.rows);
      const pipeline = await fitPipeline(training, recipe, surveys, (fraction) =>
        onProgress((index + fraction) / folds.length),
      );
      results.push(await pipeline.evaluate(await heldOut(test)));
    });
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
