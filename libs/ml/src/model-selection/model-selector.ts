import {
  AssayError,
  type ChoiceMetric,
  type Column,
  type Metrics,
  metricValue,
  type ChildJobs,
} from '#contract';
import type { Split } from '../data/split.js';
import type { Progress } from '../estimators/estimator.js';
import { Moments } from '../numbers.js';
import type { ModelConfig } from '../spec/model-configs.js';
import { fitPipeline } from '../training/fit-pipeline.js';
import type { FitPiece } from '../training/pieces.js';
import type { Prepared, TrainingDataProvider } from '../training/data-provider.js';

export class Trial {
  readonly scores = new Moments();
  rowCount = 0;
  /** Why the trial was skipped or failed. */
  error: AssayError | null = null;

  constructor(readonly config: ModelConfig) {}
}

interface SelectorOptions {
  dataProvider: TrainingDataProvider;
  columns: readonly Column[];
  metric: ChoiceMetric;
  budgetSeconds: number;
  childJobs: ChildJobs;
  onProgress: Progress;
}

class TimeBudgetExceeded extends Error {}

/** Scores every trial on the same validation folds, one fold at a time, so that a fold is prepared only once. */
export class ModelSelector {
  ranOutOfTime = false;
  private readonly deadline: number;
  /** The time budget applies only once there is a model to fall back on. */
  private hasResult = false;

  constructor(
    private readonly baseline: Trial,
    private readonly trials: readonly Trial[],
    private readonly options: SelectorOptions,
  ) {
    this.deadline = performance.now() + options.budgetSeconds * 1000;
  }

  async run(folds: Split['folds']): Promise<void> {
    for (const [index, { train, test }] of folds.entries()) {
      this.submitPieces(index, folds.length);
      const scores = new Map<Trial, number | null>();
      const progress: Progress = (fraction) => this.options.onProgress((index + fraction) / folds.length);
      try {
        this.checkDeadline();
        await this.options.dataProvider.withPrepared(train, (prepared) =>
          this.scoreTrials(prepared, test, scores, progress),
        );
      } catch (error) {
        if (!(error instanceof TimeBudgetExceeded)) throw error;
        this.ranOutOfTime = true;
        // Scores are comparable only on the same rows, so an unfinished later fold is discarded for every trial.
        if (index > 0) return;
        const timeLimitError = new AssayError('TIME_LIMIT', 'The time budget ran out before it was scored.');
        for (const trial of this.trials) if (!scores.has(trial)) trial.error ??= timeLimitError;
      }
      for (const [trial, score] of scores) {
        if (score === null) continue;
        trial.scores.add(score);
        trial.rowCount += test.rowCount;
      }
      if (this.ranOutOfTime) return;
    }
  }

  /**
   * Submits this fold and the later ones as child jobs, for the trials that have not failed. This fold's
   * pieces come first, so `scoreTrials` can collect them by position.
   */
  private submitPieces(first: number, foldCount: number): void {
    const { childJobs, columns } = this.options;
    const pieces: FitPiece[] = [];
    for (let fold = first; fold < foldCount; fold++) {
      for (const [index, { error }] of this.trials.entries())
        if (!error) pieces.push({ purpose: 'CHOICE', fold, recipe: index, columns });
    }
    childJobs.submit(pieces);
  }

  private async scoreTrials(
    { training, heldOut }: Prepared,
    test: Split['train'],
    scores: Map<Trial, number | null>,
    onProgress: Progress,
  ): Promise<void> {
    const columnStats = await training.table.computeStats(this.options.columns, training.rows);
    const validation = await heldOut(test);
    const score = async ({ config }: Trial, progress: Progress): Promise<number | null> => {
      const pipeline = await fitPipeline(training, config, columnStats, progress);
      return metricValue(await pipeline.evaluate(validation), this.options.metric);
    };
    scores.set(this.baseline, await score(this.baseline, onProgress));
    const running = this.trials.filter(({ error }) => !error);
    for (const [position, trial] of running.entries()) {
      const progress: Progress = (fraction) => {
        this.checkDeadline();
        onProgress((position + fraction) / running.length);
      };
      try {
        progress(0);
        const childResult = await this.options.childJobs.collect<Metrics>(position, () => progress(0));
        scores.set(
          trial,
          childResult ? metricValue(childResult.value, this.options.metric) : await score(trial, progress),
        );
        this.hasResult = true;
      } catch (error) {
        if (!(error instanceof AssayError) || error.isRetryable) throw error;
        trial.error = error;
      }
    }
  }

  private checkDeadline(): void {
    if (this.hasResult && performance.now() > this.deadline) throw new TimeBudgetExceeded();
  }
}
