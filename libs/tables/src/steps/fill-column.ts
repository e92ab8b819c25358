import { type Cell, type Column, isNumeric } from '#contract';
import { storedType } from '../columns/column-types.js';
import {
  commonType,
  convertSql,
  NO_EXTENT,
  type Operand,
  requireCommonType,
  scalarTypeOf,
  type ValueType,
  widen,
} from '../common-type/index.js';
import { digitsOf, hasTimeOfDay } from '../sql/spec-values.js';
import { cellSql } from './cell-sql.js';
import { operandsOf } from './operands.js';
import type { Computed, Relation } from './relation.js';
import type { StepContext } from './step-context.js';

const ADVICE =
  'Fill it with the MEDIAN or a shorter constant, or cast it to FLOAT if rounding is acceptable.';

/**
 * The first of `choices` that is not missing, or else the fill value. The choices are the column, and perhaps its
 * group's value. Neither the fill value nor the column's own values are changed: the column widens, or the step fails.
 */
export async function fillColumn(
  column: Column,
  choices: readonly string[],
  { value, isMean }: { value: Cell; isMean: boolean },
  input: Relation,
  context: StepContext,
): Promise<Computed> {
  const texts = [value].flat().flatMap((item) => (item === null ? [] : String(item)));
  const digits = digitsOf(texts);
  const operandsFor = async (type: ValueType): Promise<Operand[]> => {
    const fill = { type, extent: { ...NO_EXTENT, ...digits, usedScale: digits.scale } };
    // A model rounds its numbers to doubles anyway.
    if (context.isForModel && type.type === 'FLOAT') return [fill];
    return [...(await operandsOf(context, input, [[column, widen(column, type)]])), fill];
  };

  let type = isMean ? ({ type: 'FLOAT' } as const) : typeOfConstant(column, value, texts, context.isForModel);
  let operands = await operandsFor(type);
  // A constant's digits are exact, so a DECIMAL can hold it beside integers that are too long for a FLOAT.
  if (!isMean && type.type === 'FLOAT' && !commonType(operands))
    operands = await operandsFor((type = { type: 'DECIMAL' }));

  const target = { ...type, name: column.name };
  const fill = await cellSql(context.session, value, target);
  const sqlType = requireCommonType(column.name, operands, ADVICE);
  const values =
    sqlType === storedType(column)
      ? [...choices, fill]
      : [
          convertSql(column, choices[0], sqlType),
          ...[...choices.slice(1), fill].map((sql) => `CAST(${sql} AS ${sqlType})`),
        ];
  return { ...target, sql: `coalesce(${values.join(', ')})` };
}

/** The column's own type, unless that would drop the value's fraction or its time of day. */
function typeOfConstant(
  column: Column,
  value: Cell,
  texts: readonly string[],
  isForModel: boolean,
): ValueType {
  if (scalarTypeOf(column) === 'DATE' && texts.some(hasTimeOfDay))
    return column.elementType ? { type: 'LIST', elementType: 'TIMESTAMP' } : { type: 'TIMESTAMP' };
  const isFraction = typeof value === 'number' && !Number.isInteger(value);
  const mayBecomeFloat = column.type === 'INTEGER' || (isForModel && isNumeric(column.type));
  return isFraction && mayBecomeFloat ? { type: 'FLOAT' } : column;
}
