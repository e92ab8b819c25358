import { AssayError, type Column, type ColumnType, isNumeric, quote } from '#contract';
import { asText, storedType, typed } from '../columns/column-types.js';
import { literal } from '../sql/quoting.js';
import { readDateChoice } from '../type-inference/date-sql.js';
import { interpretText } from '../type-inference/interpret-text.js';
import { DOTTED, SLASHED, SPACES, USUAL_NULL_WORD, WEEKDAY } from '../type-inference/patterns.js';
import { isOneOf, matchesPatternSql } from '../type-inference/sql-match.js';

/** The CASE branches that convert a value to another type. A value that matches no branch is invalid. */
export type Branches = (value: string) => [when: string, then: string][];

/**
 * A pattern, and the cast for a text that matches it. The cast must not fail on other text either: DuckDB may run a
 * lambda over the whole dictionary of a Parquet column, whichever rows are selected.
 */
export type FastParser = [pattern: string, convert: (text: string) => string];

export const PLAIN_FLOAT: FastParser = ['-?\\d+(?:\\.\\d+)?', (text) => `TRY_CAST(${text} AS DOUBLE)`];
// Only days and times that exist. 29 February is left to the general parser.
const ISO_DAY =
  '[1-9]\\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)';
const ISO_DATE_TIME = `${ISO_DAY}[T ](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?`;
const ISO_OFFSET = '[-+](?:0\\d|1[0-4]):[0-5]\\d';
/** ISO 8601, which DuckDB's own cast reads many times faster than the general parser does. */
export const ISO_TIMESTAMPS: FastParser[] = [
  // Through microseconds, since a direct cast from a zoned time does calendar arithmetic, which is slow.
  [`${ISO_DATE_TIME}${ISO_OFFSET}`, (text) => `make_timestamp(epoch_us(TRY_CAST(${text} AS TIMESTAMPTZ)))`],
  [`${ISO_DAY}|${ISO_DATE_TIME}Z?`, (text) => `TRY_CAST(${text} AS TIMESTAMP)`],
];

export const caseSql = (branches: ReturnType<Branches>, otherwise: string): string =>
  `CASE ${branches.map(([when, then]) => `WHEN ${when} THEN ${then}`).join(' ')} ELSE ${otherwise} END`;

/** SQL for whether the value matches no branch. */
export const isInvalidSql = (branches: ReturnType<Branches>): string =>
  caseSql(
    branches.map(([when]) => [when, 'false']),
    'true',
  );

/** Text is read as an upload's would be, with a point as the decimal mark. */
export function fromText(type: ColumnType, format?: string, nullWords?: readonly string[]): Branches {
  const isMissing = (text: string): string =>
    `${text} IS NULL OR ${isOneOf(text, ['', ...(nullWords ?? [])])}`;
  if (type === 'STRING')
    return (text) => [
      [isMissing(text), 'NULL'],
      ['true', text],
    ];
  const dates = readDateChoice(format);
  const conventions = {
    decimalMark: { chosen: '.', likely: '.' },
    dates: { ...dates, likely: 'DMY' },
  } as const;
  const { convert, accepts } = interpretText({ column: '', groups: [], conventions, chosen: type }, true);
  // One value cannot show whether its day or its month comes first.
  const hasAmbiguousOrder = (text: string): string =>
    `regexp_matches(${text}, ${literal(`^${SPACES}${WEEKDAY}(?:${SLASHED}|${DOTTED})`)}, 'i')`;
  const isDate = type === 'DATE' || type === 'TIMESTAMP';
  return (text) => {
    const fast: Record<string, [string, string] | undefined> = {
      INTEGER: [`CAST(TRY_CAST(${text} AS BIGINT) AS VARCHAR) = ${text}`, `CAST(${text} AS BIGINT)`],
      FLOAT: branchOf(PLAIN_FLOAT, text),
    };
    return [
      [isMissing(text), 'NULL'],
      ...(fast[type] ? [fast[type]] : []),
      ...(isDate && format === undefined ? isoBranches(text, type) : []),
      [nullWords ? 'false' : matchesPatternSql(text, USUAL_NULL_WORD), 'NULL'],
      [
        `${accepts?.(text)}${isDate && format === undefined ? ` AND NOT ${hasAmbiguousOrder(text)}` : ''}`,
        convert(text),
      ],
    ];
  };
}

function branchOf([pattern, convert]: FastParser, text: string): [when: string, then: string] {
  return [`regexp_full_match(${text}, ${literal(pattern)})`, convert(text)];
}

function isoBranches(text: string, type: ColumnType): ReturnType<Branches> {
  return ISO_TIMESTAMPS.map((parser) => branchOf(parser, text)).map(([when, timestamp]) => [
    when,
    `CAST(${timestamp} AS ${type})`,
  ]);
}

export function conversionOf(column: Column, type: ColumnType, format: string | undefined): Branches {
  const always =
    (convert: (value: string) => string): Branches =>
    (value) => [['true', convert(value)]];
  const textOf = (value: string): string =>
    column.type === 'LIST' ? `CAST(to_json(${typed(column, value)}) AS VARCHAR)` : asText(column, value);
  if (column.type === type) return always((value) => value);
  if (type === 'STRING') return always(textOf);
  if (column.type === 'STRING' || (column.type === 'INTEGER' && format))
    return (value) => fromText(type, format)(textOf(value));

  const areNumbers = [column.type, type].every((one) => isNumeric(one) || one === 'BOOLEAN');
  const areTemporal =
    (column.type === 'TIMESTAMP' && ['DATE', 'TIME'].includes(type)) ||
    (column.type === 'DATE' && type === 'TIMESTAMP');
  if (!areNumbers && !areTemporal) {
    throw new AssayError(
      'WRONG_COLUMN_TYPE',
      `column ${quote(column.name)} is ${column.type}, which cannot be cast to ${type}. Use derive.`,
    );
  }
  return (value) => {
    // Towards zero, as in Spark. DuckDB would round.
    const cast = `TRY_CAST(${type === 'INTEGER' && column.type !== 'BOOLEAN' ? `trunc(${typed(column, value)})` : value} AS ${storedType({ type })})`;
    return [[`${value} IS NULL OR ${cast} IS NOT NULL`, cast]];
  };
}
