// The one rule for how two types meet: the result holds both exactly, or the job says which column cannot.
// docs/reference/types.md states it for users.
export {
  commonType,
  equalityKeys,
  explainNoCommonType,
  type Operand,
  requireCommonType,
  widenAll,
} from './common-type.js';
export { convertSql, FLOAT_DIGITS } from './exact-sql.js';
export { type Extent, measureExtents, NO_EXTENT, type Widening } from './extent.js';
export { describeType, isSameType, scalarTypeOf, type ValueType, widen } from './widen.js';
