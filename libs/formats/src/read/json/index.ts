export { isJsonUnderComments, looksLikeJson } from './head.js';
export { openJson } from './json-source.js';
