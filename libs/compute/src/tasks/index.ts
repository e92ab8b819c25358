// Each export is a task that a parent can ask for by name.
export * from './predict.js';
export * from './predict-table.js';
export * from './trained-words.js';
export * from './table-tasks.js';
export * from './train.js';
export * from './query.js';
export * from './transform.js';
export * from './drift.js';
export * from './evaluate.js';
export * from './outliers.js';
export * from './export-onnx.js';
export * from './needs.js';
export * from './spark.js';
export * from './storage.js';
