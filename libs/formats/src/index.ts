export { readCodeBook } from './read/read-code-book.js';
export { readFiles, type ReadOutcome, type ReadRequest } from './read/read-files.js';
export { type PieceRequest, type ReadPiece, readPiece } from './read/ingest/read-piece.js';
export type { ReadLimits } from './read/common/source.js';
export { exportFile, type FileExport } from './write/export-file.js';
export {
  type OriginalFiles,
  type RestoredText,
  type RestoreRequest,
  restoreText,
  type TextColumn,
} from './read/restore/index.js';
export { exportText, type TextExport } from './write/export-text.js';
