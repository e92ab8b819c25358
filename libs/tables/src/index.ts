import type * as spark from './spark/index.js';

export { addColumns, keepRows } from './storage/add-columns.js';
export { readColumnChunks } from './storage/column-chunks.js';
export type { Engine, RemoteEngine } from './engine/engine.js';
export { exportText, type TextExport } from './export-text.js';
export { prepareSession } from './engine/fresh-instance.js';
export {
  type LocalSlice,
  type LocalTable,
  pathsOf,
  rowCountOf,
  scan,
  scanSlice,
} from './storage/local-table.js';
export { profileTable } from './profile/profile-table.js';
export { readFiles, type ReadOutcome, type ReadRequest } from './read/read-files.js';
export { type PieceRequest, type ReadPiece, readPiece } from './read/read-piece.js';
export type { ReadLimits } from './read/source.js';
export { preview, readRows } from './storage/rows.js';
export { type Progress, Session } from './engine/session.js';
export { writePart } from './storage/write-part.js';
export { type PageRequest, readPage } from './pages/index.js';
export { checkQuery, type QueryRequest, runQuery } from './query/index.js';
export { checkSteps, readCodeBook, runSteps, type StepInputs, type StepRequest } from './steps/index.js';
export { tableOfRows } from './storage/json-rows.js';
export { fitSteps, type FittedSteps, isReplayed, ModelStepPlan, replaySteps } from './steps/model-steps.js';
export * from './outliers/index.js';
export { measureDrift } from './drift/measure-drift.js';
export { traceColumns } from './steps/trace-columns.js';
export type { SparkEngine } from './spark/index.js';

/** Loaded only when it is used, since gRPC would add to the start of every compute child. */
export const loadSpark = (): Promise<typeof spark> => import('./spark/index.js');
