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
import type { Survey } from '../preprocessing/column-stats.js';
import { reportParams } from '../spec/parameters.js';
import type { Recipe } from '../spec/model-configs.js';
import { checkFitBytes } from '../training/fit-memory.js';
import type { Workspace } from '../training/data-provider.js';
import { warning } from '../warnings.js';
import { baseline } from './baseline.js';
import { Contest, Entrant } from './model-selector.js';
import { validationSets } from './validation-folds.js';

const AUTO_BUDGET_SECONDS = 60;

interface Question {
  spec: TrainSpec;
  recipes: readonly Recipe[];
  workspace: Workspace;
  split: Split;
  childJobs: ChildJobs;
  /** Of the final model's training rows. */
  surveys: readonly Survey[];
  rowCount: number;
}

interface Choice {
  recipe: Recipe;
  leaderboard: LeaderboardEntry[];
  warnings: Warning[];
  isDeterministic: boolean;
}

/** Picks what the final model is fitted with. It reads training rows only. */
export async function chooseRecipe(question: Question, onProgress: Progress): Promise<Choice> {
  const { spec, recipes, workspace, split, childJobs, surveys, rowCount } = question;
  const labels = workspace.target?.labels ?? null;
  if (!workspace.target || (spec.algorithm !== 'AUTO' && !spec.search)) {
    checkFitBytes(recipes[0], surveys, rowCount, labels);
    return { recipe: recipes[0], leaderboard: [], warnings: [], isDeterministic: true };
  }
  const entrants = recipes.map((recipe) => new Entrant(recipe));
  for (const entrant of entrants) {
    try {
      checkFitBytes(entrant.recipe, surveys, rowCount, labels);
    } catch (error) {
      if (!(error instanceof AssayError)) throw error;
      entrant.refusal = error;
    }
  }
  const metric = metricFor(spec, labels);
  const trivial = new Entrant({ ...recipes[0], estimator: baseline, classWeights: undefined });
  const budgetSeconds = spec.timeBudgetSeconds ?? (spec.search ? Infinity : AUTO_BUDGET_SECONDS);
  const columns = surveys.map(({ column }) => column);
  const contest = new Contest(trivial, entrants, {
    workspace,
    columns,
    metric,
    budgetSeconds,
    childJobs,
    onProgress,
  });
  if (entrants.some(({ refusal }) => !refusal))
    await contest.run(await validationSets(spec, workspace, split));

  const merit = ({ refusal, scores }: Entrant): number =>
    refusal || scores.count === 0 ? -Infinity : scoreOf(scores.mean, metric);
  // The sort is stable, so a tie goes to the baseline, and then to the cheaper family.
  const ranked = [trivial, ...entrants].sort((left, right) => merit(right) - merit(left) || 0);
  const winner = ranked.find((entrant) => entrant !== trivial && !entrant.refusal);
  if (!winner) throw entrants[0].refusal ?? new Error('No candidate was left.');
  const warnings: Warning[] = [];
  if (contest.ranOutOfTime) {
    const message =
      `The budget of ${budgetSeconds} seconds ran out before the comparison was complete, so another run may ` +
      'choose another model. Raise timeBudgetSeconds.';
    warnings.push(warning('TIME_BUDGET_REACHED', message));
  }
  if (trivial.scores.count > 0 && merit(winner) <= merit(trivial)) {
    const message = `By ${metric}, no candidate did better than ignoring the features. Add rows, or features that bear on the target.`;
    warnings.push(warning('NO_BETTER_THAN_BASELINE', message));
  }
  const statusOf = (entrant: Entrant): LeaderboardEntry['status'] =>
    entrant === trivial
      ? 'BASELINE'
      : entrant === winner
        ? 'CHOSEN'
        : merit(entrant) > -Infinity
          ? 'SCORED'
          : 'SKIPPED';
  return {
    recipe: winner.recipe,
    leaderboard: ranked.map((entrant) => entryOf(entrant, statusOf(entrant), metric)),
    warnings,
    isDeterministic:
      !contest.ranOutOfTime && entrants.every(({ refusal }) => refusal?.code !== 'MEMORY_LIMIT'),
  };
}

function entryOf(
  { recipe, scores, rowCount, refusal }: Entrant,
  status: LeaderboardEntry['status'],
  metric: ChoiceMetric,
): LeaderboardEntry {
  const isScored = !refusal && scores.count > 0;
  const unscored = `The training rows are too few or too alike to measure ${metric}.`;
  return {
    status,
    algorithm: status === 'BASELINE' ? null : recipe.algorithm,
    params: status === 'BASELINE' ? null : reportParams(recipe.params),
    metric,
    score: isScored ? finiteOrNull(scores.mean) : null,
    scoreStddev: isScored ? finiteOrNull(scores.stddev ?? NaN) : null,
    rowCount: isScored ? rowCount : 0,
    reason: isScored ? null : (refusal?.message ?? unscored),
  };
}
