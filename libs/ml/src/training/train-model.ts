import type { ModelReport, TrainSpec } from '#contract';
import { inferTask } from '../data/infer-task.js';
import { splitRows } from '../data/split.js';
import { scanTarget } from '../data/target.js';
import { estimatorFor, type EstimatorName, resolveAlgorithm } from '../estimators/registry.js';
import type { FrameSource } from '../frame.js';
import { writeModelFile } from '../model/model-file.js';
import { sum } from '../numbers.js';
import { chooseFeatures } from '../preprocessing/choose-features.js';
import { surveyWarnings } from '../preprocessing/survey.js';
import { candidateColumns } from '../spec/candidate-columns.js';
import { checkTrainSpec } from '../spec/check-train-spec.js';
import { findTarget, possibleTasks } from '../spec/choose-task.js';
import { checkParams, PREPROCESSING_PARAMS, reportParams, withDefaults } from '../spec/parameters.js';
import { crossValidate } from './cross-validation.js';
import { leftOutWarnings, targetWarnings } from './data-warnings.js';
import { describeFit } from './describe-fit.js';
import { fitPipeline, type Recipe } from './fit-pipeline.js';
import { stage, steadyProgress } from './progress.js';
import { TrainingTable } from './training-table.js';

export interface TrainOptions {
  /** How much of the data may stay in memory between passes. It changes the speed, never the result. */
  memoryBudgetBytes: number;
  onProgress: (fraction: number) => void;
}

const PROGRESS = { split: 0.05, surveyed: 0.15, fitted: 0.9 };

export async function trainModel(
  source: FrameSource,
  spec: TrainSpec,
  options: TrainOptions,
): Promise<{ file: Uint8Array; report: ModelReport }> {
  checkTrainSpec(spec, source.columns, source.rowCount);
  const progress = steadyProgress((fraction) => options.onProgress(fraction));
  const column = findTarget(spec, source.columns);
  const tasks = possibleTasks(spec, column);
  const { task, warnings } =
    tasks.length > 1 ? await inferTask(source, column) : { task: tasks[0], warnings: [] };
  const algorithm = resolveAlgorithm(spec.algorithm, task);
  const recipe = recipeFor(algorithm, spec);
  const target = await scanTarget(source, column, task);
  const split = await splitRows(source, target, spec.validation);
  progress(PROGRESS.split);

  const candidates = candidateColumns(spec, source.columns);
  const table = new TrainingTable(source, candidates.columns, target, options.memoryBudgetBytes);
  const surveys = await table.survey(candidates.columns, split.train);
  const choice = spec.features ? { kept: surveys, leftOut: [] } : chooseFeatures(surveys, source.rowCount);
  const leftOut = [...choice.leftOut, ...candidates.leftOut];
  progress(PROGRESS.surveyed);

  // The folds go first, so that their rows and the final model's are never in memory together.
  const fitting = stage(progress, PROGRESS.surveyed, PROGRESS.fitted);
  const foldShare = split.folds.length / (split.folds.length + 1);
  const columns = choice.kept.map((survey) => survey.column);
  const folded = await crossValidate(table, recipe, columns, split.folds, stage(fitting, 0, foldShare));
  const pipeline = await fitPipeline(table, recipe, choice.kept, split.train, stage(fitting, foldShare, 1));
  const train = await pipeline.evaluate(split.train);
  const test = split.test && (await pipeline.evaluate(split.test));

  const { labels } = target;
  const droppedRowCount = source.rowCount - sum(target.strata);
  const report: ModelReport = {
    algorithm,
    task,
    target: column.name,
    labels,
    leftOut,
    params: reportParams(recipe.params),
    ...describeFit(pipeline),
    droppedRowCount,
    metrics: { train, test, ...folded },
    warnings: [
      ...warnings,
      ...targetWarnings(target, split, droppedRowCount, train),
      ...leftOutWarnings(leftOut),
      ...surveyWarnings(choice.kept, recipe.params.maxCategories),
      ...pipeline.fit.warnings,
    ],
  };
  const file = writeModelFile({
    algorithm,
    targetType: column.type,
    labels,
    trainingRowCount: split.train.rowCount,
    features: pipeline.features,
    state: pipeline.fit.state,
  });
  progress(1);
  return { file, report };
}

function recipeFor(algorithm: EstimatorName, { params }: TrainSpec): Recipe {
  const estimator = estimatorFor(algorithm);
  const table = { ...estimator.params, ...PREPROCESSING_PARAMS };
  checkParams(params, table, algorithm);
  return { estimator, params: withDefaults(params, table) };
}
