export { type CheckedExpression, checkExpression, mayName } from './check-expression.js';
export { warnOfRoundings } from './exact/index.js';
export { explainSqlError } from './explain-error.js';
