import { AssayError, quote } from '#contract';
import { storedType } from '../columns/column-types.js';
import { MAX_DECIMAL_DIGITS } from '../sql/spec-values.js';
import { convertSql, equalsFloatSql, everySql, fitsTypeSql } from './exact-sql.js';
import type { Extent } from './extent.js';
import { describeType, scalarTypeOf, type ValueType, widen } from './widen.js';

/** One of the columns that meet, or one value. Its extent is measured for the type that `widen` gives. */
export interface Operand {
  type: ValueType;
  extent: Extent;
}

export const widenAll = (operands: readonly Pick<Operand, 'type'>[]): ValueType =>
  operands.map(({ type }) => type).reduce(widen);

const most = (operands: readonly Operand[], key: 'whole' | 'scale' | 'usedScale'): number =>
  operands.reduce((largest, { extent }) => Math.max(largest, extent[key]), 0);

const decimalSql = ({ type }: ValueType, scale: number): string =>
  `DECIMAL(${MAX_DECIMAL_DIGITS}, ${scale})${type === 'LIST' ? '[]' : ''}`;

/** The SQL type that holds every value of all the operands unchanged. Undefined if the widened type does not. */
export function commonType(operands: readonly Operand[]): string | undefined {
  const widened = widenAll(operands);
  const scalar = scalarTypeOf(widened);
  if (scalar === 'DECIMAL') {
    const room = MAX_DECIMAL_DIGITS - Math.max(1, most(operands, 'whole'));
    if (most(operands, 'usedScale') > room) return undefined;
    return decimalSql(widened, Math.min(room, most(operands, 'scale')));
  }
  const isChanged = ({ type, extent }: Operand): boolean =>
    scalar !== 'STRING' && scalarTypeOf(type) !== scalar && extent.exceedsWiderType;
  return operands.some(isChanged) ? undefined : storedType(widened);
}

/** Why `commonType` found none, as the end of a sentence about the column. */
export function explainNoCommonType(operands: readonly Pick<Operand, 'type'>[]): string {
  const widened = widenAll(operands);
  if (scalarTypeOf(widened) === 'DECIMAL')
    return `has numbers that together need more than the ${MAX_DECIMAL_DIGITS} digits of a DECIMAL`;
  const narrow = operands.find(({ type }) => scalarTypeOf(type) !== scalarTypeOf(widened)) ?? operands[0];
  return `has ${describeType(narrow.type)} values that a ${scalarTypeOf(widened)} cannot hold exactly`;
}

/** As `commonType`, but fails with the column's name. */
export function requireCommonType(column: string, operands: readonly Operand[], advice: string): string {
  const sqlType = commonType(operands);
  if (sqlType) return sqlType;
  throw new AssayError(
    'INVALID_VALUE',
    `column ${quote(column)} ${explainNoCommonType(operands)}. ${advice}`,
  );
}

/**
 * SQL for each operand that is equal to another's exactly when their values are. A value that the widened type cannot
 * hold equals none on the other side, and becomes NULL.
 */
export function equalityKeys(operands: readonly (Operand & { sql: string })[]): string[] {
  const widened = widenAll(operands);
  const scalar = scalarTypeOf(widened);
  const sqlType =
    scalar === 'DECIMAL' ? decimalSql(widened, most(operands, 'usedScale')) : storedType(widened);
  return operands.map(({ type, sql }) => {
    if (scalar !== 'DECIMAL' && scalarTypeOf(type) === scalar) return sql;
    const hasEqual = everySql(type, sql, (value) =>
      scalar === 'FLOAT'
        ? equalsFloatSql(scalarTypeOf(type), value)
        : fitsTypeSql(sqlType.replace('[]', ''), value),
    );
    return `CASE WHEN ${hasEqual} THEN ${convertSql(type, sql, sqlType)} END`;
  });
}
