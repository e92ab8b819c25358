export { checkQuery, type QueryOutcome, type QueryRequest, runQuery } from './run-query.js';
