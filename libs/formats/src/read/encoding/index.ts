export { checkEncodingName } from './encoding-names.js';
export { byteOrderMark, unmarkedWideEncoding } from './marks.js';
export { openText, readHead, sniffEncoding } from './open-text.js';
export { readBlocks, readBytes } from './read-bytes.js';
