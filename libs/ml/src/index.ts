export type * from './frame.js';
export { checkPredictColumns } from './model/check-predict-columns.js';
export { PredictionNotes } from './model/prediction-notes.js';
export { type FramePredictions, loadModel, type Predictor } from './model/predictor.js';
export { checkTrainSpec } from './spec/check-train-spec.js';
export { trainModel, type TrainOptions } from './training/train-model.js';
export type { RowSet } from './data/split.js';
export type * from './preparation.js';
