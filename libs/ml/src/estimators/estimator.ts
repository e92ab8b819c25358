import type {
  AlgorithmName,
  ALGORITHMS,
  Capabilities,
  Coefficient,
  Intercept,
  ModelDetails,
  ParamsOf,
  Warning,
} from '#contract';
import type { Batch, Design, Replayable, TargetBatch } from '../data/batch.js';
import type { Label } from '../data/labels.js';
import type { GraphOutputs } from '../onnx/outputs.js';
import type { Encoded } from '../onnx/preprocessing.js';

export interface TrainingData {
  design: Design;
  rowCount: number;
  seed: number;
  /** One for each label, averaging 1 over the rows, or null if all rows weigh the same. */
  classWeights: Float64Array | null;
  /** Null unless the task is classification. With no target at all, `batch.target` is zeros. */
  labels: readonly Label[] | null;
  /** Each pass may read from disk again. Estimators must not modify the batches. */
  batches: Replayable<TargetBatch> | readonly TargetBatch[];
}

export interface Fit<State> {
  /** All that prediction needs: JSON values and typed arrays. It is stored in the model file. */
  state: State;
  intercepts: Intercept[];
  coefficients: (Coefficient & { column: string })[];
  warnings: Warning[];
  /** For unsupervised tasks: the metric on the training rows, if the fit already has it. This saves a pass. */
  trainingMetric?: number;
  /** The predictions for a range of the training rows, if the fit can give them faster than `predict`. */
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
  /** For unsupervised tasks: each row's squared distance from its cluster centre or its projection. */
  squaredDistances?: Float64Array;
}

/** For each row and output, `base` and the features' contributions add up to the output on this scale. */
export interface Contributions {
  scale: 'VALUE' | 'LOG_ODDS' | 'PROBABILITY';
  /** One value for regression, one for binary classification (the positive class), and otherwise one per class. */
  base: Float64Array;
  /** At `(row * outputs + output) * features + feature`. The numeric features come first, as in a batch. */
  values: Float64Array;
}

export type Progress = (fraction: number) => void;

/** The code behind an algorithm. Its parameters and capabilities are declared in the contract. */
export interface Estimator<State = unknown, Params = object> {
  /** Takes numbers as they are, with NaN for missing or infinite ones, instead of imputed and standardised. */
  takesRawNumbers?: boolean;
  /** The memory that a fit needs, besides the batches. Absent if that does not grow with the rows. */
  estimateBytes?(data: Omit<TrainingData, 'batches'>, params: Params): number;
  /** The names of its outputs besides the prediction, such as a distance or a score. */
  extraOutputs?(state: State): string[];
  explain?(state: State, design: Design, batch: Batch): Contributions;
  /** Adds to an ONNX graph what `predict` does with this state. */
  toOnnx?(state: State, encoded: Encoded): GraphOutputs;
  fit(data: TrainingData, params: Params, onProgress: Progress): Promise<Fit<State>>;
  predict(state: State, design: Design, batch: Batch): Outputs;
}

type Declared<
  Name extends AlgorithmName,
  Capability extends keyof Capabilities,
> = (typeof ALGORITHMS)[Name]['capabilities'][Capability];
type Has<Method extends keyof Estimator> = Record<Method, object>;
type Lacks<Method extends keyof Estimator> = Partial<Record<Method, never>>;

/** An estimator that matches its descriptor: it has the method of each capability, and reads no other parameters. */
export type EstimatorOf<Name extends AlgorithmName, State = unknown> = Estimator<State, ParamsOf<Name>> & {
  // Declared as a property because TypeScript checks a method's parameters only bivariantly.
  fit: (data: TrainingData, params: ParamsOf<Name>, onProgress: Progress) => Promise<Fit<State>>;
} & (Declared<Name, 'onnx'> extends true ? Has<'toOnnx'> : Lacks<'toOnnx'>) &
  (Declared<Name, 'explanations'> extends true ? Has<'explain'> : Lacks<'explain'>) &
  (Declared<Name, 'streaming'> extends true ? Lacks<'estimateBytes'> : Has<'estimateBytes'>);
