import type { Validation, Warning } from '#contract';
import type { FrameSource } from '../frame.js';
import type { Predictor } from '../model/predictor.js';

/** A stored model that is to be scored. */
export interface EvaluatedModel {
  id: string;
  predictor: Predictor;
  /** The dataset's rows, all of them and in their order, after the model's own steps. */
  source: FrameSource;
  /** From preparing the source. */
  warnings?: Warning[];
  wasTrainedOnIt: boolean;
  validation: Validation;
}
