export { isPartName } from './entry-names.js';
export { unpack, unpackOne } from './unpack.js';
