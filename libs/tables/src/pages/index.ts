export { type PageRequest, readPage, type RowPage } from './read-page.js';
