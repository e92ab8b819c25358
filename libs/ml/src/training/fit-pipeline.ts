import type { Metrics } from '#contract';
import type { Design, Replayable, TargetBatch } from '../data/batch.js';
import type { Fit, Progress } from '../estimators/estimator.js';
import { figureMetrics, taskMetrics } from '../metrics/task-metrics.js';
import { Encoder } from '../preprocessing/encoder.js';
import { designOf, type Feature } from '../preprocessing/feature.js';
import type { Survey } from '../preprocessing/column-stats.js';
import type { Recipe } from '../spec/model-configs.js';
import { weighClasses } from './class-weights.js';
import { checkFitBytes } from './fit-memory.js';
import type { Portion } from './training-table.js';

export interface Pipeline {
  features: Feature[];
  design: Design;
  fit: Fit<unknown>;
  encode(portion: Portion): Replayable<TargetBatch>;
  evaluate(portion: Portion): Promise<Metrics>;
  evaluateBatch(batch: TargetBatch): Promise<Metrics>;
}

/** Fits preprocessing and estimator. The surveys are those of the same rows. */
export async function fitPipeline(
  training: Portion,
  recipe: Recipe,
  surveys: readonly Survey[],
  onProgress: Progress,
): Promise<Pipeline> {
  const { table, rows } = training;
  const { estimator, params, seed, task } = recipe;
  const { rowCount } = rows;
  const labels = table.target?.labels ?? null;
  const fitBytes = checkFitBytes(recipe, surveys, rowCount, labels);
  const features = surveys.map((survey) => survey.toFeature(params.maxCategories));
  const encoder = new Encoder(features, estimator.takesRawNumbers);
  const design = designOf(features, rowCount);
  const classWeights =
    recipe.classWeights && labels
      ? weighClasses(recipe.classWeights, labels, await table.classCounts(rows))
      : null;
  const batches = table.trainingBatches(encoder, design, rows, fitBytes);
  const fit = await estimator.fit(
    { design, rowCount, labels, batches, seed, classWeights },
    params,
    onProgress,
  );

  const encode = (portion: Portion): Replayable<TargetBatch> =>
    portion === training ? batches : portion.table.batches(encoder, design, portion.rows);
  const judge = (source: Replayable<TargetBatch> | TargetBatch[], count: number): Promise<Metrics> => {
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
    evaluate: (portion) =>
      portion === training && fit.trainingFigure !== undefined
        ? Promise.resolve(figureMetrics(task, rowCount, fit.trainingFigure))
        : judge(encode(portion), portion.rows.rowCount),
    evaluateBatch: (batch) => judge([batch], batch.rowCount),
  };
}
