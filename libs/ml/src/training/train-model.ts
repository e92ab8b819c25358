import {
  type ColumnType,
  type ModelReport,
  NO_CHILD_JOBS,
  type ChildJobs,
  type Task,
  type TrainSpec,
} from '#contract';
import { chooseRecipe } from '../model-selection/select-model.js';
import type { Fit, Progress } from '../estimators/estimator.js';
import type { FrameSource } from '../frame.js';
import { permutationImportances } from '../inspection/importances.js';
import { leakWarnings } from '../inspection/target-leak.js';
import { metricFor } from '../metrics/selection-metric.js';
import { writeModelFile } from '../model/model-file.js';
import { sum } from '../numbers.js';
import { chooseFeatures } from '../preprocessing/select-features.js';
import { surveyWarnings } from '../preprocessing/column-stats.js';
import { reportParams } from '../spec/parameters.js';
import { crossValidate } from './cross-validation.js';
import { leftOutWarnings, lostClassWarnings, targetWarnings } from './data-warnings.js';
import { describeFit } from './describe-fit.js';
import { fitPipeline } from './fit-pipeline.js';
import { stage, steadyProgress } from './progress.js';
import { setUpTraining, type Training, type TrainOptions } from './set-up-training.js';
import type { Prepared } from './data-provider.js';

export interface TrainedModel extends Pick<Fit<unknown>, 'predictTraining'> {
  file: Uint8Array;
  report: ModelReport;
  /** False when time or memory cut the choice short, so that another run may give another model. */
  isDeterministic: boolean;
}

interface Job extends Training {
  spec: TrainSpec;
  childJobs: ChildJobs;
  progress: Progress;
}

const PROGRESS = { split: 0.05, surveyed: 0.15, chosen: 0.6, fitted: 0.9 };

const TYPES_WITHOUT_TARGET: Partial<Record<Task, ColumnType>> = {
  CLUSTERING: 'INTEGER',
  OUTLIER_DETECTION: 'BOOLEAN',
};

export async function trainModel(
  source: FrameSource,
  spec: TrainSpec,
  options: TrainOptions,
): Promise<TrainedModel> {
  const progress = steadyProgress((fraction) => options.onProgress(fraction));
  const job = {
    ...(await setUpTraining(source, spec, options)),
    spec,
    progress,
    childJobs: options.childJobs ?? NO_CHILD_JOBS,
  };
  progress(PROGRESS.split);
  const trained = await job.workspace.withPrepared(job.split.train, (prepared) =>
    trainPrepared(job, prepared),
  );
  progress(1);
  return trained;
}

async function trainPrepared(job: Job, { training, heldOut, preparation }: Prepared): Promise<TrainedModel> {
  const { spec, target, split, candidates, workspace, progress } = job;
  const labels = target?.labels ?? null;
  const { seed } = spec.validation;
  const lostClasses =
    preparation && target?.labels
      ? lostClassWarnings(target, await training.table.classCounts(training.rows))
      : [];
  const surveyed = await training.table.survey(candidates.columns, training.rows);
  const { kept: surveys, leftOut: unfit } = spec.features
    ? { kept: surveyed, leftOut: [] }
    : chooseFeatures(surveyed, workspace.source.rowCount);
  const leftOut = [...unfit, ...candidates.leftOut];
  const leaks = target ? await leakWarnings(training, surveys, target, seed) : [];
  progress(PROGRESS.surveyed);

  const choice = await chooseRecipe(
    { ...job, surveys, rowCount: training.rows.rowCount },
    stage(progress, PROGRESS.surveyed, PROGRESS.chosen),
  );
  const { recipe, leaderboard, isDeterministic } = choice;
  const { algorithm, task, params, estimator } = recipe;

  // The folds go first, so that their encoded rows and the final model's are never in memory together.
  const fitting = stage(
    progress,
    leaderboard.length > 0 ? PROGRESS.chosen : PROGRESS.surveyed,
    PROGRESS.fitted,
  );
  const foldShare = split.folds.length / (split.folds.length + 1);
  const columns = surveys.map((survey) => survey.column);
  const folded = await crossValidate(job, recipe, columns, stage(fitting, 0, foldShare));
  const pipeline = await fitPipeline(training, recipe, surveys, stage(fitting, foldShare, 1));
  const train = await pipeline.evaluate(training);
  const tested = split.test && (await heldOut(split.test));
  const test = tested && (await pipeline.evaluate(tested));
  const importances =
    target && (await permutationImportances(pipeline, tested ?? training, metricFor(spec, labels), seed));

  const steps = await preparation?.store(columns.map(({ name }) => name));
  const inputs = steps?.inputs ?? columns.map(({ name, type }) => ({ name, type }));
  const droppedRowCount = target ? workspace.source.rowCount - sum(target.strata) : 0;
  const identity = { algorithm, task, target: target?.column.name ?? null, labels, inputs };
  const report: ModelReport = {
    ...identity,
    features: inputs.map(({ name }) => name),
    leftOut,
    params: reportParams(params),
    ...describeFit(pipeline),
    steps: steps?.reports ?? [],
    droppedRowCount,
    metrics: { train, test, ...folded },
    leaderboard,
    importances: importances && { ...importances, isHeldOut: tested !== null },
    warnings: [
      ...job.warnings,
      ...(target ? targetWarnings(target, split, droppedRowCount, train) : []),
      ...lostClasses,
      ...leaks,
      ...leftOutWarnings(leftOut),
      ...surveyWarnings(surveys, params.maxCategories, estimator.takesRawNumbers),
      ...choice.warnings,
      ...pipeline.fit.warnings,
    ],
  };
  const file = writeModelFile({
    ...identity,
    targetType: target?.column.type ?? TYPES_WITHOUT_TARGET[task] ?? 'FLOAT',
    trainingRowCount: training.rows.rowCount,
    features: pipeline.features,
    state: pipeline.fit.state,
    preparation: steps?.stored ?? null,
  });
  return { file, report, isDeterministic, predictTraining: pipeline.fit.predictTraining };
}
