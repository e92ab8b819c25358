export { zipOf } from '../support/zip.js';
