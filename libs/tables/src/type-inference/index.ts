export { readDateChoice } from './date-sql.js';
export { provenOrder } from './dates.js';
export { gatherEvidence, type ValueGroup } from './value-groups.js';
export { interpretText, warnOfText } from './interpret-text.js';
export { asText, type Conventions, type Interpretation } from './interpretation.js';
export { provenMark } from './numbers.js';
export { BOOLEAN, DATE_TIME, INFINITY, isSpelt, NUMBER, SPACES, TIME, USUAL_NULL_WORD } from './patterns.js';
export { isOneOf } from './sql-match.js';
