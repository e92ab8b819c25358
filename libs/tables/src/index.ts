import type * as spark from './spark/index.js';

export { cleanNames } from './columns/column-names.js';
export { STORED_TYPE, storedType } from './columns/column-types.js';
export { UniqueNames } from './columns/unique-names.js';
export * from './common-type/index.js';
export { measureDrift } from './drift/measure-drift.js';
export type { Engine, RemoteEngine } from './engine/engine.js';
export { prepareSession } from './engine/instance.js';
export { explainResourceError, Session } from './engine/session.js';
export * from './type-inference/index.js';
export * from './outliers/index.js';
export { type PageRequest, readPage } from './pages/index.js';
export { profileTable } from './profile/profile-table.js';
export type { Progress } from './progress.js';
export { checkQuery, type QueryRequest, runQuery } from './query/index.js';
export type { SparkEngine } from './spark/index.js';
export { double, foldCase, identifier, literal } from './sql/quoting.js';
export { type CodeBook, isCodeBook } from './steps/code-book.js';
export { checkSteps, runSteps, type StepInputs, type StepRequest } from './steps/index.js';
export { fitSteps, type FittedSteps, isReplayed, ModelStepPlan, replaySteps } from './steps/model-steps.js';
export { respell } from './steps/respell.js';
export { findSpellings } from './steps/spellings.js';
export { traceColumns } from './steps/trace-columns.js';
export { keepRows, writeComputedColumns } from './transfer/add-columns.js';
export { readColumnChunks } from './transfer/column-chunks.js';
export { tableOfRows } from './transfer/json-rows.js';
export {
  type LocalPart,
  type LocalRange,
  type LocalTable,
  pathsOf,
  tableOfParts,
} from './storage/local-table.js';
export { mergeRanges, type MergeRequest } from './storage/merge.js';
export { describeFile } from './storage/parquet/describe.js';
export { type StitchedFile, stitchFiles } from './storage/parquet/stitch.js';
export { checkKeys, findRangesWithKeys, type KeyMatch, removeRowsWithKeys } from './storage/replace-rows.js';
export { scan } from './storage/scan.js';
export { splitRange } from './storage/split-range.js';
export { keptBeside, putBeside } from './storage/write-columns.js';
export * from './needs/index.js';
export { preview, readRows } from './transfer/read-rows.js';
export { COLUMNS_PER_PASS, writePart, writeProjection } from './storage/write-part.js';
export * from './type-mapping/index.js';

/** Loaded only when it is used, since gRPC would add to the start of every compute process. */
export const loadSpark = (): Promise<typeof spark> => import('./spark/index.js');
