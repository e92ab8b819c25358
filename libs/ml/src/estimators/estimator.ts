import type { Coefficient, Intercept, Task, Warning } from '#contract';
import type { Batch, Design, Replayable, TargetBatch } from '../data/batch.js';
import type { Label } from '../data/labels.js';
import type { ParamName, Params, ParamTable } from '../spec/parameters.js';

export interface TrainingData {
  design: Design;
  rowCount: number;
  /** Null for regression. */
  labels: readonly Label[] | null;
  /** Each pass may read from disk again, and must not change the batches. */
  batches: Replayable<TargetBatch>;
}

export interface Fit<State> {
  /** All that prediction needs: JSON values and typed arrays. It is stored in the model file. */
  state: State;
  intercepts: Intercept[];
  coefficients: (Coefficient & { column: string })[];
  warnings: Warning[];
}

export interface Outputs {
  /** Values, or indexes into the labels. */
  predictions: Float64Array;
  /** One array per label. */
  probabilities: Float64Array[] | null;
}

export type Progress = (fraction: number) => void;

export interface Estimator<State = unknown, Name extends ParamName = never> {
  tasks: readonly Task[];
  params: ParamTable<Name>;
  fit(data: TrainingData, params: Params<Name>, onProgress: Progress): Promise<Fit<State>>;
  predict(state: State, design: Design, batch: Batch): Outputs;
}
