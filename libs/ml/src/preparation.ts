import type { Column, StepReport } from '#contract';
import type { RowSet } from './data/split.js';
import type { FrameSource } from './frame.js';

/** A model's steps. They run outside this library, and are learned anew for each set of training rows. */
export interface Preparer {
  /** The columns after the steps. The target is among them, unchanged. */
  columns: readonly Column[];
  /** The rows are those of the source that was given to training. */
  fit(training: RowSet): Promise<Preparation>;
}

export interface Preparation {
  /** The training rows after all the steps, also those that remove rows. */
  training: FrameSource;
  /** Other rows of the source, after the steps that a prediction would replay. None is removed. */
  apply(rows: RowSet): Promise<FrameSource>;
  /** What the model file keeps as `preparation`, and the raw columns that these features are made from. */
  store(features: readonly string[]): Promise<{ stored: unknown; inputs: Column[]; reports: StepReport[] }>;
  /** Frees the files behind its sources. */
  release(): Promise<void>;
}
