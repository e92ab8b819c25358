// Only types and a path: a parent that imports this must not load DuckDB.
import { fileURLToPath } from 'node:url';
import type * as tasks from './tasks/index.js';

export type { ReadLimits, ReadPiece } from '#formats';
export type { FitPiece } from '#ml';
export type { LocalTable } from '#tables';
export type { SparkTarget } from '#spark';
export type { StepWork } from './step-session.js';
export type { PredictPiece } from './tasks/predict-table.js';
export type { SparkPlace } from './tasks/spark.js';
export type { TableOutput } from './tasks/transform.js';

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;

export const COMPUTE_ENTRY = fileURLToPath(new URL('./child.js', import.meta.url));
