export { type Change, warningsOf } from './changes.js';
export { castTo, type Plan } from './conversions.js';
export { type Field, fieldsOf, flatten, greatestOf, isNested, MAX_NAME_PARTS } from './fields.js';
export { storeFields } from './stored-columns.js';
