import type { Column, Metrics, ModelMetrics, ChildJobs } from '#contract';
import type { Split } from '../data/split.js';
import type { Progress } from '../estimators/estimator.js';
import { emptyMetrics } from '../metrics/empty-metrics.js';
import { finiteOrNull, Moments, sum } from '../numbers.js';
import type { ModelConfig } from '../spec/model-configs.js';
import { fitPipeline } from './fit-pipeline.js';
import type { FitPiece } from './pieces.js';
import type { TrainingSetup } from './set-up-training.js';
import type { TrainingDataProvider } from './data-provider.js';

const SCALAR_METRICS = [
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
  { dataProvider, split: { folds }, configs, childJobs }: TrainingSetup & { childJobs: ChildJobs },
  config: ModelConfig,
  columns: readonly Column[],
  onProgress: Progress,
): Promise<CrossValidation> {
  const piece = { purpose: 'CROSS_VALIDATION', recipe: configs.indexOf(config), columns } as const;
  childJobs.submit(folds.map((_rows, fold): FitPiece => ({ ...piece, fold })));
  if (folds.length === 0) return { crossValidation: null, crossValidationStddev: null };
  const results: Metrics[] = [];
  for (const [index, fold] of folds.entries()) {
    const progress: Progress = (fraction) => onProgress((index + fraction) / folds.length);
    const childResult = await childJobs.collect<Metrics>(index);
    results.push(childResult?.value ?? (await scoreFold(dataProvider, config, columns, fold, progress)));
  }
  return summarize(results);
}

export function scoreFold(
  dataProvider: TrainingDataProvider,
  config: ModelConfig,
  columns: readonly Column[],
  { train, test }: Split['folds'][number],
  onProgress: Progress,
): Promise<Metrics> {
  return dataProvider.withPrepared(train, async ({ training, heldOut }) => {
    const columnStats = await training.table.computeStats(columns, training.rows);
    const pipeline = await fitPipeline(training, config, columnStats, onProgress);
    return pipeline.evaluate(await heldOut(test));
  });
}

/** A fold where a metric is undefined, such as AUC with one class, is left out of that metric's mean. */
function summarize(results: readonly Metrics[]): CrossValidation {
  const rowCount = sum(results.map((result) => result.rowCount));
  const [means, stddevs] = [emptyMetrics(rowCount), emptyMetrics(rowCount)];
  for (const field of SCALAR_METRICS) {
    const moments = new Moments();
    for (const value of results.map((result) => result[field])) if (value !== null) moments.add(value);
    means[field] = moments.count === 0 ? null : moments.mean;
    stddevs[field] = finiteOrNull(moments.stddev ?? NaN);
  }
  return { crossValidation: means, crossValidationStddev: stddevs };
}
