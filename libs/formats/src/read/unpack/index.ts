export { unpack, unpackOne } from './unpack.js';
export { entryBytes, listZip, type ZipEntry } from './zip.js';
export { damagedError, isSystemError } from './archive-errors.js';
