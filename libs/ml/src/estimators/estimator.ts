import type { Coefficient, Intercept, ModelDetails, Task, Warning } from '#contract';
import type { Batch, Design, Replayable, TargetBatch } from '../data/batch.js';
import type { Label } from '../data/labels.js';
import type { ParamName, Params, ParamTable } from '../spec/parameters.js';

export interface TrainingData {
  design: Design;
  rowCount: number;
  seed: number;
  /** One for each label, averaging 1 over the rows, or null if all rows weigh the same. */
  classWeights: Float64Array | null;
  /** Null unless the task is classification. With no target at all, `batch.target` is zeros. */
  labels: readonly Label[] | null;
  /** Each pass may read from disk again, and must not change the batches. */
  batches: Replayable<TargetBatch> | readonly TargetBatch[];
}

export interface Fit<State> {
  /** All that prediction needs: JSON values and typed arrays. It is stored in the model file. */
  state: State;
  intercepts: Intercept[];
  coefficients: (Coefficient & { column: string })[];
  warnings: Warning[];
  /** With no target: the task's one figure on the training rows, if the fit knows it. That saves a pass. */
  trainingFigure?: number;
  /** As `predict` for these of the training rows, if the fit can tell that faster. */
  predictTraining?: (from: number, to: number) => Outputs;
  /** The report's fields that only this kind of model has. */
  details?: Partial<ModelDetails>;
}

export interface Outputs {
  /** Values, or indexes into the labels. */
  predictions: Float64Array;
  /** One array per label. */
  probabilities: Float64Array[] | null;
  /** One array for each of the estimator's `extraOutputs`. */
  extras?: Float64Array[];
  /** With no target: how far each row is from what the model makes of it. */
  squaredDistances?: Float64Array;
}

/** For each row and output, `base` and the features' contributions add up to the output on this scale. */
export interface Contributions {
  scale: 'VALUE' | 'LOG_ODDS' | 'PROBABILITY';
  /** One output for a regression, and for two classes, where it is the last one's. Else one for each class. */
  base: Float64Array;
  /** At `(row * outputs + output) * features + feature`. The numeric features come first, as in a batch. */
  values: Float64Array;
}

export type Progress = (fraction: number) => void;

export interface Estimator<State = unknown, Name extends ParamName = never> {
  tasks: readonly Task[];
  params: ParamTable<Name>;
  /** Wants numbers as they are, with NaN for missing or infinite ones, instead of imputed and standardised. */
  takesRawNumbers?: boolean;
  /** What a fit holds in memory, besides the batches. Absent if that does not grow with the rows. */
  estimateBytes?(data: Omit<TrainingData, 'batches'>, params: Params<Name>): number;
  /** The names of what it gives besides a prediction, such as a distance or a score. */
  extraOutputs?(state: State): string[];
  explain?(state: State, design: Design, batch: Batch): Contributions;
  fit(data: TrainingData, params: Params<Name>, onProgress: Progress): Promise<Fit<State>>;
  predict(state: State, design: Design, batch: Batch): Outputs;
}
