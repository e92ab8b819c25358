import type { Metrics } from '#contract';
import type { Design, Replayable, TargetBatch } from '../data/batch.js';
import type { Fit, Progress } from '../estimators/estimator.js';
import { unsupervisedMetrics, taskMetrics } from '../metrics/task-metrics.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf, type Feature } from '../preprocessing/feature.js';
import type { ColumnStats } from '../preprocessing/column-stats.js';
import type { ModelConfig } from '../spec/model-configs.js';
import { computeClassWeights } from './class-weights.js';
import { checkFitBytes } from './fit-memory.js';
import type { TrainingView } from './training-table.js';

export interface Pipeline {
  features: Feature[];
  design: Design;
  fit: Fit<unknown>;
  encode(view: TrainingView): Replayable<TargetBatch>;
  evaluate(view: TrainingView): Promise<Metrics>;
  evaluateBatch(batch: TargetBatch): Promise<Metrics>;
}

/** Fits the preprocessing and the estimator. `columnStats` must come from the same rows. */
export async function fitPipeline(
  training: TrainingView,
  config: ModelConfig,
  columnStats: readonly ColumnStats[],
  onProgress: Progress,
): Promise<Pipeline> {
  const { table, rows } = training;
  const { estimator, params, seed, task } = config;
  const { rowCount } = rows;
  const labels = table.target?.labels ?? null;
  const fitBytes = checkFitBytes(config, columnStats, rowCount, labels);
  const features = columnStats.map((stats) => stats.toFeature(params.maxCategories));
  const encoder = new Encoder(features, estimator.takesRawNumbers);
  const design = designOf(features, rowCount);
  const classWeights =
    config.classWeights && labels
      ? computeClassWeights(config.classWeights, labels, await table.classCounts(rows))
      : null;
  const batches = table.trainingBatches(encoder, design, rows, fitBytes);
  const fit = await estimator.fit(
    { design, rowCount, labels, batches, seed, classWeights },
    params,
    onProgress,
  );

  const encode = (view: TrainingView): Replayable<TargetBatch> =>
    view === training ? batches : view.table.batches(encoder, design, view.rows);
  const computeMetrics = (
    source: Replayable<TargetBatch> | TargetBatch[],
    count: number,
  ): Promise<Metrics> => {
    const chunks = {
      async *[Symbol.asyncIterator]() {
        let done = 0;
        for await (const batch of source) {
          const known =
            source === batches ? fit.predictTraining?.(done, (done += batch.rowCount)) : undefined;
          yield { ...(known ?? estimator.predict(fit.state, design, batch)), target: batch.target };
        }
      },
    };
    return taskMetrics({ rowCount: count, chunks }, task, labels, table.spareBytes);
  };
  return {
    features,
    design,
    fit,
    encode,
    evaluate: (view) =>
      view === training && fit.trainingMetric !== undefined
        ? Promise.resolve(unsupervisedMetrics(task, rowCount, fit.trainingMetric))
        : computeMetrics(encode(view), view.rows.rowCount),
    evaluateBatch: (batch) => computeMetrics([batch], batch.rowCount),
  };
}
