export { addColumns } from './add-columns.js';
export { readColumnChunks } from './column-chunks.js';
export { exportText, type TextExport } from './export-text.js';
export { type LocalSlice, type LocalTable, pathsOf, rowCountOf, scan, scanSlice } from './local-table.js';
export { profileTable } from './profile/profile-table.js';
export { readFiles, type ReadOutcome, type ReadRequest } from './read/read-files.js';
export { preview, readRows } from './rows.js';
export { type Progress, Session } from './session.js';
export { writePart } from './write-part.js';
