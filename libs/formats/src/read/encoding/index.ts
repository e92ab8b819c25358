export { checkEncodingName } from './encoding-names.js';
export { detectBom, detectWideEncodingWithoutBom } from './detect-unicode.js';
export { openText, readHead, sniffEncoding } from './open-text.js';
