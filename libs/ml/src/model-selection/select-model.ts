import {
  AssayError,
  type ChoiceMetric,
  type LeaderboardEntry,
  type ChildJobs,
  type TrainSpec,
  type Warning,
} from '#contract';
import type { Split } from '../data/split.js';
import type { Progress } from '../estimators/estimator.js';
import { scoreOf, metricFor } from '../metrics/selection-metric.js';
import { finiteOrNull } from '../numbers.js';
import type { ColumnStats } from '../preprocessing/column-stats.js';
import { reportParams } from '../spec/parameters.js';
import type { ModelConfig } from '../spec/model-configs.js';
import { checkFitBytes } from '../training/fit-memory.js';
import type { TrainingDataProvider } from '../training/data-provider.js';
import { warning } from '../warnings.js';
import { baseline } from './baseline.js';
import { ModelSelector, Trial } from './model-selector.js';
import { validationFolds } from './validation-folds.js';

const AUTO_BUDGET_SECONDS = 60;

interface SelectionInput {
  spec: TrainSpec;
  configs: readonly ModelConfig[];
  dataProvider: TrainingDataProvider;
  split: Split;
  childJobs: ChildJobs;
  /** Computed on the final model's training rows. */
  columnStats: readonly ColumnStats[];
  rowCount: number;
}

interface SelectionResult {
  config: ModelConfig;
  leaderboard: LeaderboardEntry[];
  warnings: Warning[];
  isDeterministic: boolean;
}

/** Selects the algorithm and parameters of the final model. It never reads the test rows. */
export async function selectModel(input: SelectionInput, onProgress: Progress): Promise<SelectionResult> {
  const { spec, configs, dataProvider, split, childJobs, columnStats, rowCount } = input;
  const labels = dataProvider.target?.labels ?? null;
  if (!dataProvider.target || (spec.algorithm !== 'AUTO' && !spec.search)) {
    checkFitBytes(configs[0], columnStats, rowCount, labels);
    return { config: configs[0], leaderboard: [], warnings: [], isDeterministic: true };
  }
  const trials = configs.map((config) => new Trial(config));
  for (const trial of trials) {
    try {
      checkFitBytes(trial.config, columnStats, rowCount, labels);
    } catch (error) {
      if (!(error instanceof AssayError)) throw error;
      trial.error = error;
    }
  }
  const metric = metricFor(spec, labels);
  const baselineTrial = new Trial({ ...configs[0], estimator: baseline, classWeights: undefined });
  const budgetSeconds = spec.timeBudgetSeconds ?? (spec.search ? Infinity : AUTO_BUDGET_SECONDS);
  const columns = columnStats.map(({ column }) => column);
  const selector = new ModelSelector(baselineTrial, trials, {
    dataProvider,
    columns,
    metric,
    budgetSeconds,
    childJobs,
    onProgress,
  });
  if (trials.some(({ error }) => !error))
    await selector.run(await validationFolds(spec, dataProvider, split));

  const rankScore = ({ error, scores }: Trial): number =>
    error || scores.count === 0 ? -Infinity : scoreOf(scores.mean, metric);
  // The sort is stable, so a tie goes to the baseline, and then to the cheaper algorithm.
  const ranked = [baselineTrial, ...trials].sort((left, right) => rankScore(right) - rankScore(left) || 0);
  const best = ranked.find((trial) => trial !== baselineTrial && !trial.error);
  if (!best) throw trials[0].error ?? new Error('No candidate was left.');
  const warnings: Warning[] = [];
  if (selector.ranOutOfTime) {
    const message =
      `The budget of ${budgetSeconds} seconds ran out before the comparison was complete, so another run may ` +
      'choose another model. Raise timeBudgetSeconds.';
    warnings.push(warning('TIME_BUDGET_REACHED', message));
  }
  if (baselineTrial.scores.count > 0 && rankScore(best) <= rankScore(baselineTrial)) {
    const message = `By ${metric}, no candidate did better than ignoring the features. Add rows, or features that are related to the target.`;
    warnings.push(warning('NO_BETTER_THAN_BASELINE', message));
  }
  const statusOf = (trial: Trial): LeaderboardEntry['status'] =>
    trial === baselineTrial
      ? 'BASELINE'
      : trial === best
        ? 'CHOSEN'
        : rankScore(trial) > -Infinity
          ? 'SCORED'
          : 'SKIPPED';
  return {
    config: best.config,
    leaderboard: ranked.map((trial) => entryOf(trial, statusOf(trial), metric)),
    warnings,
    isDeterministic: !selector.ranOutOfTime && trials.every(({ error }) => error?.code !== 'MEMORY_LIMIT'),
  };
}

function entryOf(
  { config, scores, rowCount, error }: Trial,
  status: LeaderboardEntry['status'],
  metric: ChoiceMetric,
): LeaderboardEntry {
  const isScored = !error && scores.count > 0;
  const unscored = `The training rows are too few or too alike to measure ${metric}.`;
  return {
    status,
    algorithm: status === 'BASELINE' ? null : config.algorithm,
    params: status === 'BASELINE' ? null : reportParams(config.params),
    metric,
    score: isScored ? finiteOrNull(scores.mean) : null,
    scoreStddev: isScored ? finiteOrNull(scores.stddev ?? NaN) : null,
    rowCount: isScored ? rowCount : 0,
    reason: isScored ? null : (error?.message ?? unscored),
  };
}
