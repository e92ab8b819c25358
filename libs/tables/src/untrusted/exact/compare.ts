import {
  FLOAT_DIGITS,
  FLOAT_INTEGER_LIMIT,
  significantDigitsSql,
  textSql,
  toFloatSql,
} from '../../common-type/exact-sql.js';
import { double, literal } from '../../sql/quoting.js';
import { decimalTypeOf, hasTimeOfDay, isNumberText, MAX_DECIMAL_DIGITS } from '../../sql/spec-values.js';
import { inUtcSql } from './zones.js';

/** One side of a comparison. */
export interface Side {
  sql: string;
  type: string;
  /** The value of a constant. */
  text?: string;
}

export type Operator = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'IS DISTINCT FROM' | 'IS NOT DISTINCT FROM';

type Expression = (value: string) => string;

const MIRRORED: Partial<Record<Operator, Operator>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

const FITS_BIGINT = /^(U?(TINYINT|SMALLINT|INTEGER)|BIGINT)$/;

export const isExactNumber = (type: string): boolean =>
  /^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|DECIMAL\(.*\))$/.test(type);

const digitsOfType = (type: string): number[] =>
  /^DECIMAL\((\d+), (\d+)\)/.exec(type)?.slice(1).map(Number) ?? [];

export const scaleOf = (type: string): number => digitsOfType(type).at(1) ?? 0;

const wholeDigitsOf = (type: string): number =>
  (digitsOfType(type).at(0) ?? (type.includes('HUGE') ? 39 : type.includes('BIG') ? 20 : 10)) - scaleOf(type);

/** Whether the type, or that of its elements, has numbers that a double cannot hold. */
export const isLongerThanFloat = (type: string): boolean =>
  /^U?(BIG|HUGE)INT/.test(type) || (digitsOfType(type).at(0) ?? 0) > FLOAT_DIGITS;

/** SQL that compares the two values themselves. Undefined if DuckDB's own comparison does. */
export function compareExactly(left: Side, operator: Operator, right: Side): string | undefined {
  return compare(left, operator, right) ?? compare(right, MIRRORED[operator] ?? operator, left);
}

function compare(one: Side, operator: Operator, other: Side): string | undefined {
  if (one.type === 'VARCHAR') return compareText(one, operator, other);
  const [type, otherType] = [one, other].map((side) => side.type.replace('[]', ''));
  const isList = one.type !== type;
  if (!isExactNumber(type) || isList !== (other.type !== otherType)) return undefined;
  const each = ({ sql }: Side, convert: Expression): string =>
    isList ? `list_transform(${sql}, lambda item: ${convert('item')})` : convert(sql);

  if (otherType === 'DOUBLE' && isLongerThanFloat(type)) {
    const isSmall = ({ text }: Side): boolean => Math.abs(Number(text)) < 2 ** 53;
    // A literal is read as the same digits in a file would be.
    if (isSmall(one))
      return scaleOf(type) > 0 ? `${toFloatSql('DECIMAL', one.sql)} ${operator} ${other.sql}` : undefined;
    if (isSmall(other) && scaleOf(type) === 0) return undefined;
    // No double lies between these two, and they differ only if none equals the value.
    const [below, above] = ([-1, 1] as const).map((direction) =>
      each(one, (value) => nearestFloatSql(value, type, direction)),
    );
    const ordered = `${operator === '<' || operator === '>=' ? below : above} ${operator} ${other.sql}`;
    return (
      allEqual(operator, [
        [below, other.sql],
        [above, other.sql],
      ]) ?? (isList ? undefined : ordered)
    );
  }

  // DuckDB casts both to the larger scale, and fails on a value that is too large for it.
  const mayOverflow =
    scaleOf(otherType) > scaleOf(type) && wholeDigitsOf(type) + scaleOf(otherType) > MAX_DECIMAL_DIGITS;
  if (!mayOverflow || other.text !== undefined || (one.text !== undefined && !isLongerThanFloat(type)))
    return undefined;
  const scaled: Expression = (value) =>
    `TRY_CAST(${value} AS DECIMAL(${MAX_DECIMAL_DIGITS}, ${scaleOf(otherType)}))`;
  const zero: Expression = (value) => `(sign(${value}) * 0)`;
  const excess: Expression = (value) => `if(${scaled(value)} IS NULL, sign(${value}), 0)`;
  const within: Expression = (value) => `if(${excess(value)} <> 0, '0', ${scaled(value)})`;
  const ordered = `coalesce(${scaled(one.sql)} ${operator} ${other.sql}, sign(${one.sql}) ${operator} ${zero(other.sql)})`;
  return (
    allEqual(operator, [
      [each(one, within), each(other, scaled)],
      [each(one, excess), each(other, zero)],
    ]) ?? (isList ? undefined : ordered)
  );
}

function compareText(text: Side, operator: Operator, other: Side): string | undefined {
  if (other.type === 'DATE' && (text.text === undefined || hasTimeOfDay(text.text)))
    return `CAST(${inUtcSql(text.sql, 'TIMESTAMP')} AS TIMESTAMP) ${operator} ${other.sql}`;
  if (!isExactNumber(other.type) && other.type !== 'DOUBLE') return undefined;
  // DuckDB rounds text to the other's type, so that '1.4' would equal 1.
  if (text.text === undefined)
    return allEqual(operator, [
      [text.sql, other.sql],
      FITS_BIGINT.test(other.type)
        ? [isWholeSql(text.sql), `(${other.sql} = ${other.sql})`]
        : [significantDigitsSql(text.sql), significantDigitsSql(textSql(other.sql))],
    ]);
  if (!isNumberText(text.text) || /^[+-]?\d{1,15}$/.test(text.text)) return undefined;
  const type = decimalTypeOf([text.text]) ?? 'DOUBLE';
  const number = { sql: `CAST(${literal(text.text)} AS ${type})`, type, text: text.text };
  return compareExactly(number, operator, other) ?? `${number.sql} ${operator} ${other.sql}`;
}

/**
 * Whether a cast to an integer keeps the text's value, or NULL for no text. Plain integers skip the costly comparison of
 * digits. Text that is no number passes, so that the comparison's own cast refuses it.
 */
function isWholeSql(text: string): string {
  const read = textSql(`TRY_CAST(${text} AS BIGINT)`);
  const hasSameDigits = `${significantDigitsSql(text)} = ${significantDigitsSql(`coalesce(${read}, ${text})`)}`;
  return `CASE WHEN NOT (${text} GLOB '*[!0-9-]*') THEN true ELSE ${hasSameDigits} END`;
}

/** An equality that holds if it does for every pair. It stays one that a hash join can use. */
function allEqual(operator: Operator, pairs: readonly [string, string][]): string | undefined {
  if (MIRRORED[operator]) return undefined;
  const keyword = operator === '=' || operator === 'IS NOT DISTINCT FROM' ? ' AND ' : ' OR ';
  return pairs.map(([one, other]) => `(${one} ${operator} ${other})`).join(keyword);
}

/** The nearest double that stands for at most (-1) or at least (1) the value. */
function nearestFloatSql(value: string, type: string, direction: -1 | 1): string {
  const scale = scaleOf(type);
  const plain = `CAST(${value} AS DOUBLE)`;
  const float = toFloatSql(scale > 0 ? 'DECIMAL' : 'INTEGER', value);
  const whole = `TRY_CAST(TRY_CAST(${float} AS HUGEINT) AS ${type})`;
  const standsFor =
    scale === 0
      ? whole
      : `CASE WHEN abs(${float}) < ${FLOAT_INTEGER_LIMIT} THEN TRY_CAST(${textSql(float)} AS ${type}) ELSE ${whole} END`;
  const sign = direction < 0 ? '>' : '<';
  // A double that is beyond the type's range is beyond the value too.
  const overshoots = `coalesce(${standsFor} ${sign} ${value}, ${float} ${sign} 0)`;
  const isShort = scale > FLOAT_DIGITS ? 'false' : `abs(${plain}) < ${double(10 ** (FLOAT_DIGITS - scale))}`;
  return `CASE WHEN ${isShort} THEN ${plain} WHEN ${overshoots} THEN nextafter(${float}, ${double(direction * Infinity)}) ELSE ${float} END`;
}
