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
import type { Recipe } from '../spec/model-configs.js';
import { fitPipeline } from '../training/fit-pipeline.js';
import type { FitPiece } from '../training/pieces.js';
import type { Prepared, Workspace } from '../training/data-provider.js';

export class Entrant {
  readonly scores = new Moments();
  rowCount = 0;
  /** Why it is out of the contest. */
  refusal: AssayError | null = null;

  constructor(readonly recipe: Recipe) {}
}

interface Rules {
  workspace: Workspace;
  columns: readonly Column[];
  metric: ChoiceMetric;
  budgetSeconds: number;
  childJobs: ChildJobs;
  onProgress: Progress;
}

class OutOfTime extends Error {}

/** Scores the entrants on the same validation sets, one set at a time, so that they share its preparation. */
export class Contest {
  ranOutOfTime = false;
  private readonly deadline: number;
  /** The clock counts only once there is a model to fall back on. */
  private hasResult = false;

  constructor(
    private readonly baseline: Entrant,
    private readonly entrants: readonly Entrant[],
    private readonly rules: Rules,
  ) {
    this.deadline = performance.now() + rules.budgetSeconds * 1000;
  }

  async run(folds: Split['folds']): Promise<void> {
    for (const [index, { train, test }] of folds.entries()) {
      this.offer(index, folds.length);
      const scores = new Map<Entrant, number | null>();
      const progress: Progress = (fraction) => this.rules.onProgress((index + fraction) / folds.length);
      try {
        this.checkClock();
        await this.rules.workspace.withPrepared(train, (prepared) =>
          this.round(prepared, test, scores, progress),
        );
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        this.ranOutOfTime = true;
        // Scores compare only over the same rows: a later round counts for all or for none.
        if (index > 0) return;
        const late = new AssayError('TIME_LIMIT', 'The time budget ran out before it was scored.');
        for (const entrant of this.entrants) if (!scores.has(entrant)) entrant.refusal ??= late;
      }
      for (const [entrant, score] of scores) {
        if (score === null) continue;
        entrant.scores.add(score);
        entrant.rowCount += test.rowCount;
      }
      if (this.ranOutOfTime) return;
    }
  }

  /** This round and the later ones, for the entrants that are still in. So this round's come first. */
  private offer(first: number, foldCount: number): void {
    const { childJobs, columns } = this.rules;
    const pieces: FitPiece[] = [];
    for (let fold = first; fold < foldCount; fold++) {
      for (const [recipe, { refusal }] of this.entrants.entries())
        if (!refusal) pieces.push({ purpose: 'CHOICE', fold, recipe, columns });
    }
    childJobs.submit(pieces);
  }

  private async round(
    { training, heldOut }: Prepared,
    test: Split['train'],
    scores: Map<Entrant, number | null>,
    onProgress: Progress,
  ): Promise<void> {
    const surveys = await training.table.survey(this.rules.columns, training.rows);
    const judged = await heldOut(test);
    const score = async ({ recipe }: Entrant, progress: Progress): Promise<number | null> => {
      const pipeline = await fitPipeline(training, recipe, surveys, progress);
      return metricValue(await pipeline.evaluate(judged), this.rules.metric);
    };
    scores.set(this.baseline, await score(this.baseline, onProgress));
    const running = this.entrants.filter(({ refusal }) => !refusal);
    for (const [place, entrant] of running.entries()) {
      const progress: Progress = (fraction) => {
        this.checkClock();
        onProgress((place + fraction) / running.length);
      };
      try {
        progress(0);
        const shared = await this.rules.childJobs.collect<Metrics>(place, () => progress(0));
        scores.set(
          entrant,
          shared ? metricValue(shared.value, this.rules.metric) : await score(entrant, progress),
        );
        this.hasResult = true;
      } catch (error) {
        if (!(error instanceof AssayError) || error.isRetryable) throw error;
        entrant.refusal = error;
      }
    }
  }

  private checkClock(): void {
    if (this.hasResult && performance.now() > this.deadline) throw new OutOfTime();
  }
}
