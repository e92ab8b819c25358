import type { Metrics, TrainParams } from '#contract';
import type { Replayable, TargetBatch } from '../data/batch.js';
import type { RowSet } from '../data/split.js';
import type { Estimator, Fit, Progress } from '../estimators/estimator.js';
import { classificationMetrics } from '../metrics/classification-metrics.js';
import { regressionMetrics } from '../metrics/regression-metrics.js';
import type { Scored } from '../metrics/scored.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf, type Feature } from '../preprocessing/feature.js';
import type { Survey } from '../preprocessing/survey.js';
import type { Params } from '../spec/parameters.js';
import type { TrainingTable } from './training-table.js';

export interface Recipe {
  estimator: Estimator;
  params: TrainParams & Params<'maxCategories'>;
}

export interface Pipeline {
  features: Feature[];
  fit: Fit<unknown>;
  evaluate(rows: RowSet): Promise<Metrics>;
}

/** Fits preprocessing and estimator. The surveys are those of the same rows. */
export async function fitPipeline(
  table: TrainingTable,
  { estimator, params }: Recipe,
  surveys: readonly Survey[],
  rows: RowSet,
  onProgress: Progress,
): Promise<Pipeline> {
  const { labels } = table.target;
  const features = surveys.map((survey) => survey.toFeature(params.maxCategories));
  const encoder = new Encoder(features);
  const design = designOf(features, rows.rowCount);
  const batches = table.trainingBatches(encoder, design, rows);
  const fit = await estimator.fit(
    { design, rowCount: rows.rowCount, labels, batches, seed: 0, classWeights: null },
    params,
    onProgress,
  );

  const score = (source: Replayable<TargetBatch>): Scored['chunks'] => ({
    async *[Symbol.asyncIterator]() {
      for await (const batch of source)
        yield { ...estimator.predict(fit.state, design, batch), target: batch.target };
    },
  });
  const evaluate = (judged: RowSet): Promise<Metrics> => {
    const chunks = score(judged === rows ? batches : table.batches(encoder, design, judged));
    const scored = { rowCount: judged.rowCount, chunks };
    return labels ? classificationMetrics(scored, labels, table.spareBytes) : regressionMetrics(scored);
  };
  return { features, fit, evaluate };
}
