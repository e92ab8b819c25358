// A parent process imports this, so it must not load DuckDB.
import { fileURLToPath } from 'node:url';

export type { OriginalFiles, ReadLimits, ReadOutcome, ReadPiece, RestoredText, TextColumn } from '#formats';
export type { FitPiece } from '#ml';
export type { LocalPart, LocalRange, LocalTable, StitchedFile } from '#tables';
export type { SparkTarget } from '#spark';
export type { GivenTable } from './model-steps/index.js';
export { sparkVersionOf } from './spark-tasks.js';
export type * from './task-types.js';
export type { StepWork } from './step-session.js';
export type { PredictPiece } from './tasks/predict-table.js';
export type { TableOutput } from './tasks/transform.js';

export const COMPUTE_ENTRY = fileURLToPath(new URL('./child.js', import.meta.url));
