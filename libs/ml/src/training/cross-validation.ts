import type { Column, Metrics, ModelMetrics, ChildJobs } from '#contract';
import type { Split } from '../data/split.js';
import type { Progress } from '../estimators/estimator.js';
import { emptyMetrics } from '../metrics/empty-metrics.js';
import { finiteOrNull, Moments, sum } from '../numbers.js';
import type { Recipe } from '../spec/model-configs.js';
import { fitPipeline } from './fit-pipeline.js';
import type { FitPiece } from './pieces.js';
import type { Training } from './set-up-training.js';
import type { Workspace } from './data-provider.js';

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
  { workspace, split: { folds }, recipes, childJobs }: Training & { childJobs: ChildJobs },
  recipe: Recipe,
  columns: readonly Column[],
  onProgress: Progress,
): Promise<CrossValidation> {
  const piece = { purpose: 'CROSS_VALIDATION', recipe: recipes.indexOf(recipe), columns } as const;
  childJobs.submit(folds.map((_rows, fold): FitPiece => ({ ...piece, fold })));
  if (folds.length === 0) return { crossValidation: null, crossValidationStddev: null };
  const results: Metrics[] = [];
  for (const [index, fold] of folds.entries()) {
    const progress: Progress = (fraction) => onProgress((index + fraction) / folds.length);
    const shared = await childJobs.collect<Metrics>(index);
    results.push(shared?.value ?? (await scoreFold(workspace, recipe, columns, fold, progress)));
  }
  return summarize(results);
}

export function scoreFold(
  workspace: Workspace,
  recipe: Recipe,
  columns: readonly Column[],
  { train, test }: Split['folds'][number],
  onProgress: Progress,
): Promise<Metrics> {
  return workspace.withPrepared(train, async ({ training, heldOut }) => {
    const surveys = await training.table.survey(columns, training.rows);
    const pipeline = await fitPipeline(training, recipe, surveys, onProgress);
    return pipeline.evaluate(await heldOut(test));
  });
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
