export { checkEncodingName } from './encoding-names.js';
export { byteOrderMark, unmarkedWideEncoding } from './detect-unicode.js';
export { openText, readHead, sniffEncoding } from './open-text.js';
