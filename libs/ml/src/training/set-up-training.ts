import type { ChildJobs, TrainSpec } from '#contract';
import type { Spills } from '../data/replay.js';
import type { FrameSource } from '../frame.js';
import type { Preparer } from '../preparation.js';
import { candidateColumns, type CandidateColumns } from '../spec/candidate-columns.js';
import { checkTrainSpec } from '../spec/check-train-spec.js';
import { type TrainingPlan, planTraining } from './plan-training.js';
import { TrainingDataProvider } from './data-provider.js';

export interface TrainOptions {
  /**
   * Covers the estimator's memory and the data cached between passes. Any budget that is large enough gives
   * the same fit.
   */
  memoryBudgetBytes: number;
  onProgress: (fraction: number) => void;
  /** Runs the model's steps. */
  preparer?: Preparer;
  /** Lets other workers fit some of the folds and candidates. */
  childJobs?: ChildJobs;
  /** Disk space for the rows that do not fit in memory. Without it, each pass reads and encodes them again. */
  spills?: Spills;
}

export interface TrainingSetup extends TrainingPlan {
  candidates: CandidateColumns;
  dataProvider: TrainingDataProvider;
}

export async function setUpTraining(
  source: FrameSource,
  spec: TrainSpec,
  { memoryBudgetBytes, preparer, spills }: TrainOptions,
): Promise<TrainingSetup> {
  const columns = preparer?.columns ?? source.columns;
  checkTrainSpec(spec, columns, source.rowCount);
  const plan = await planTraining(source, spec, memoryBudgetBytes);
  const candidates = candidateColumns(spec, columns);
  const dataProvider = new TrainingDataProvider(
    source,
    plan.target,
    candidates.columns,
    memoryBudgetBytes,
    preparer,
    spills,
  );
  return { ...plan, candidates, dataProvider };
}
