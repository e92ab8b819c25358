import {
  type ColumnType,
  type ModelReport,
  NO_CHILD_JOBS,
  type ChildJobs,
  type Task,
  type TrainSpec,
} from '#contract';
import { selectModel } from '../model-selection/select-model.js';
import type { Fit, Progress } from '../estimators/estimator.js';
import type { FrameSource } from '../frame.js';
import { permutationImportances } from '../inspection/importances.js';
import { leakWarnings } from '../inspection/target-leak.js';
import { metricFor } from '../metrics/selection-metric.js';
import { writeModelFile } from '../model/model-file.js';
import { sum } from '../numbers.js';
import { selectFeatures } from '../preprocessing/select-features.js';
import { preprocessingWarnings } from '../preprocessing/column-stats.js';
import { reportParams } from '../spec/parameters.js';
import { crossValidate } from './cross-validation.js';
import { leftOutWarnings, lostClassWarnings, targetWarnings } from './data-warnings.js';
import { describeFit } from './describe-fit.js';
import { fitPipeline } from './fit-pipeline.js';
import { stage, throttleProgress } from './progress.js';
import { setUpTraining, type TrainingSetup, type TrainOptions } from './set-up-training.js';
import type { Prepared } from './data-provider.js';

export interface TrainedModel extends Pick<Fit<unknown>, 'predictTraining'> {
  file: Uint8Array;
  report: ModelReport;
  /** False when the time or memory limit cut model selection short, so that another run may give another model. */
  isDeterministic: boolean;
}

interface TrainingRun extends TrainingSetup {
  spec: TrainSpec;
  childJobs: ChildJobs;
  progress: Progress;
}

const PROGRESS = { split: 0.05, statsComputed: 0.15, selected: 0.6, fitted: 0.9 };

const TYPES_WITHOUT_TARGET: Partial<Record<Task, ColumnType>> = {
  CLUSTERING: 'INTEGER',
  OUTLIER_DETECTION: 'BOOLEAN',
};

export async function trainModel(
  source: FrameSource,
  spec: TrainSpec,
  options: TrainOptions,
): Promise<TrainedModel> {
  const progress = throttleProgress((fraction) => options.onProgress(fraction));
  const run = {
    ...(await setUpTraining(source, spec, options)),
    spec,
    progress,
    childJobs: options.childJobs ?? NO_CHILD_JOBS,
  };
  progress(PROGRESS.split);
  const trained = await run.dataProvider.withPrepared(run.split.train, (prepared) =>
    trainPrepared(run, prepared),
  );
  progress(1);
  return trained;
}

async function trainPrepared(
  run: TrainingRun,
  { training, heldOut, preparation }: Prepared,
): Promise<TrainedModel> {
  const { spec, target, split, candidates, dataProvider, progress } = run;
  const labels = target?.labels ?? null;
  const { seed } = spec.validation;
  const lostClasses =
    preparation && target?.labels
      ? lostClassWarnings(target, await training.table.classCounts(training.rows))
      : [];
  const allStats = await training.table.computeStats(candidates.columns, training.rows);
  const { kept: columnStats, leftOut: dropped } = spec.features
    ? { kept: allStats, leftOut: [] }
    : selectFeatures(allStats, dataProvider.source.rowCount);
  const leftOut = [...dropped, ...candidates.leftOut];
  const leaks = target ? await leakWarnings(training, columnStats, target, seed) : [];
  progress(PROGRESS.statsComputed);

  const selection = await selectModel(
    { ...run, columnStats, rowCount: training.rows.rowCount },
    stage(progress, PROGRESS.statsComputed, PROGRESS.selected),
  );
  const { config, leaderboard, isDeterministic } = selection;
  const { algorithm, task, params, estimator } = config;

  // The folds go first, so that their encoded rows and the final model's are never in memory together.
  const fitting = stage(
    progress,
    leaderboard.length > 0 ? PROGRESS.selected : PROGRESS.statsComputed,
    PROGRESS.fitted,
  );
  const foldFraction = split.folds.length / (split.folds.length + 1);
  const columns = columnStats.map((stats) => stats.column);
  const crossValidation = await crossValidate(run, config, columns, stage(fitting, 0, foldFraction));
  const pipeline = await fitPipeline(training, config, columnStats, stage(fitting, foldFraction, 1));
  const train = await pipeline.evaluate(training);
  const testView = split.test && (await heldOut(split.test));
  const test = testView && (await pipeline.evaluate(testView));
  const importances =
    target && (await permutationImportances(pipeline, testView ?? training, metricFor(spec, labels), seed));

  const steps = await preparation?.store(columns.map(({ name }) => name));
  const inputs = steps?.inputs ?? columns.map(({ name, type }) => ({ name, type }));
  const droppedRowCount = target ? dataProvider.source.rowCount - sum(target.strata) : 0;
  const identity = { algorithm, task, target: target?.column.name ?? null, labels, inputs };
  const report: ModelReport = {
    ...identity,
    features: inputs.map(({ name }) => name),
    leftOut,
    params: reportParams(params),
    ...describeFit(pipeline),
    steps: steps?.reports ?? [],
    droppedRowCount,
    metrics: { train, test, ...crossValidation },
    leaderboard,
    importances: importances && { ...importances, isHeldOut: testView !== null },
    warnings: [
      ...run.warnings,
      ...(target ? targetWarnings(target, split, droppedRowCount, train) : []),
      ...lostClasses,
      ...leaks,
      ...leftOutWarnings(leftOut),
      ...preprocessingWarnings(columnStats, params.maxCategories, estimator.takesRawNumbers),
      ...selection.warnings,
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
