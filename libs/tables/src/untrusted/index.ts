export { type CheckedExpression, checkExpression } from './check-expression.js';
export { explainSqlError } from './explain-error.js';
