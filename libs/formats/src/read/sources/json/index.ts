export { isJsonUnderComments, looksLikeJson } from './sniff-json.js';
export { openJson } from './json-source.js';
