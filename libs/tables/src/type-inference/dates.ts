import { quote, type Warning } from '#contract';
import { literal } from '../sql/quoting.js';
import { type DateOrder, patternSql, timeSql, timestampSql } from './date-sql.js';
import type { InferenceInput, Interpretation } from './interpretation.js';
import * as patterns from './patterns.js';
import { isSerialGroup, isSerialSql, serialTimestampSql } from './serial-dates.js';
import { matchesPatternSql } from './sql-match.js';
import { countOf, type ValueGroup } from './value-groups.js';

const { DATE_TIME, isSpelt, TIME } = patterns;
const ISO_DATE = '\\d{4}-\\d\\d-\\d\\d';
const ISO_CLOCK = '\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,6})?';
const ISO_LOCAL = `${ISO_DATE}(?:[T ]${ISO_CLOCK})?`;
const ISO_ZONED = `${ISO_DATE}[T ]${ISO_CLOCK}(?:Z|[-+]\\d\\d(?::\\d\\d)?)`;

export const ZONE_NOTE = 'Times with a zone were converted to UTC.';

const hasZone = (text: string): boolean => /:.*(z|utc|gmt|[-+]\d)/i.test(text);
const startingWith = (pattern: string): string =>
  `${patterns.SPACES}${patterns.WEEKDAY}(?:${pattern})(?:\\D.*)?`;
const isDate = (group: ValueGroup): boolean => !group.isFreeText && isSpelt(group.least, DATE_TIME);
const fitsOrder = (group: ValueGroup, order: DateOrder): boolean =>
  isDate(group) && (order === 'MDY' ? group.fitsMonthFirst : group.fitsDayFirst);

export const isDateGroup = (group: ValueGroup): boolean => fitsOrder(group, 'DMY') || fitsOrder(group, 'MDY');

/** The order of day and month, if these values are valid dates in exactly one of the two orders. */
export function provenOrder(groups: readonly ValueGroup[]): DateOrder | undefined {
  const possible = (['DMY', 'MDY'] as const).filter((order) =>
    groups.every((group) => fitsOrder(group, order)),
  );
  return possible.length === 1 ? possible[0] : undefined;
}

export function asPatternedDate({ groups, conventions, chosen }: InferenceInput): Interpretation | undefined {
  const { pattern } = conventions.dates;
  const fitting = groups.filter((group) => group.fitsPattern);
  if (!pattern || (groups.length > 0 && fitting.length === 0) || (!chosen && fitting.length < groups.length))
    return undefined;
  const type = chosen ?? (/%-?[HI]/.test(pattern) ? 'TIMESTAMP' : 'DATE');
  return {
    type,
    convert: (text) => `CAST(${patternSql(text, pattern)} AS ${type})`,
    accepts: (text) => `${patternSql(text, pattern)} IS NOT NULL`,
    dateFormat: pattern,
    notes: [],
    warnings: [],
  };
}

export function asDate(input: InferenceInput): Interpretation | undefined {
  const { column, groups, chosen } = input;
  const { order, ambiguity } = chooseOrder(input);
  if (!chosen && !groups.every((group) => fitsOrder(group, order))) return undefined;

  const texts = groups.filter(isDate).map((group) => group.least);
  const type = chosen ?? (texts.some((text) => text.includes(':')) ? 'TIMESTAMP' : 'DATE');
  const allAre = (pattern: string): boolean =>
    !chosen && texts.every((text) => new RegExp(`^${pattern}$`).test(text));
  const hasSerials = chosen !== undefined && groups.some(isSerialGroup);
  const plain = [ISO_LOCAL, ISO_ZONED].find(allAre);
  const timestamp = (text: string): string => {
    if (hasSerials)
      return `if(${isSerialSql(text)}, ${serialTimestampSql(text)}, ${timestampSql(text, order)})`;
    if (!plain) return timestampSql(text, order);
    return `TRY_CAST(${text} AS ${plain === ISO_ZONED ? 'TIMESTAMPTZ' : type})`;
  };
  const confirms = (text: string): string =>
    type === 'DATE'
      ? `strlen(${text}) = 10 AND CAST(${timestamp(text)} AS VARCHAR) = ${text}`
      : `regexp_full_match(${text}, ${literal(plain ?? '')}) AND ${timestamp(text)} IS NOT NULL`;
  const hasOrder = texts.some((text) =>
    isSpelt(text, startingWith(`${patterns.SLASHED}|${patterns.DOTTED}`)),
  );
  return {
    type,
    convert: (text) => `CAST(${timestamp(text)} AS ${type})`,
    confirms: plain ? confirms : undefined,
    accepts: (text) =>
      `CASE WHEN ${matchesPatternSql(text, DATE_TIME)} OR ${hasSerials && isSerialSql(text)} THEN ${timestamp(text)} IS NOT NULL ELSE false END`,
    dateFormat: hasOrder ? order : undefined,
    notes: [
      ...(texts.some(hasZone) ? [ZONE_NOTE] : []),
      ...(hasSerials ? ['Numbers were read as a spreadsheet’s serial dates.'] : []),
    ],
    warnings: [
      ...(ambiguity ? [ambiguity] : []),
      ...shortYearWarnings(input, texts),
      ...zoneWarnings(input, texts),
      ...precisionWarnings(column, texts),
    ],
  };
}

export function asTime({ column, groups, chosen }: InferenceInput): Interpretation | undefined {
  const texts = groups.map((group) => group.least);
  const areTimes = groups.every((group) => group.fitsDayFirst && isSpelt(group.least, TIME));
  // "3:45" alone is as likely a score or a duration.
  if (!chosen && !(areTimes && texts.some((text) => /^\s*\d\d:|:.*:|m\s*$/i.test(text)))) return undefined;
  const isPlain = !chosen && texts.every((text) => isSpelt(text, ISO_CLOCK));
  const time = (text: string): string => (isPlain ? `TRY_CAST(${text} AS TIME)` : timeSql(text));
  const check = (text: string, pattern: string): string =>
    `${matchesPatternSql(text, pattern)} AND ${time(text)} IS NOT NULL`;
  return {
    type: 'TIME',
    convert: time,
    confirms: isPlain ? (text) => check(text, ISO_CLOCK) : undefined,
    accepts: (text) => check(text, TIME),
    notes: [],
    warnings: precisionWarnings(column, texts),
  };
}

function chooseOrder({ column, groups, conventions }: InferenceInput): {
  order: DateOrder;
  ambiguity?: Warning;
} {
  const { order: chosen, shownElsewhere, likely } = conventions.dates;
  if (chosen) return { order: chosen };
  const [dayFirst, monthFirst] = (['DMY', 'MDY'] as const).map((order) =>
    countOf(groups.filter((group) => fitsOrder(group, order))),
  );
  if (dayFirst !== monthFirst) return { order: dayFirst > monthFirst ? 'DMY' : 'MDY' };
  // Dates with dots always have the day first, so only the others can be ambiguous.
  const ambiguous = groups.find(
    (group) => group.dependsOnOrder && isSpelt(group.least, startingWith(patterns.SLASHED)),
  );
  if (!ambiguous) return { order: 'DMY' };
  if (shownElsewhere) return { order: shownElsewhere };
  const [first, other] = likely === 'DMY' ? ['day', 'MDY'] : ['month', 'DMY'];
  const message =
    `The dates in column ${column}, such as ${quote(ambiguous.least)}, do not show whether the day or the month comes first. ` +
    `They were read with the ${first} first. If that is wrong, set dateFormat to ${other}.`;
  return { order: likely, ambiguity: { code: 'AMBIGUOUS_DATE_ORDER', message } };
}

function shortYearWarnings({ column, conventions }: InferenceInput, texts: readonly string[]): Warning[] {
  const short = texts.find((text) => !/^[^:]*\d{4}/.test(text));
  if (!short || conventions.dates.order) return [];
  const message =
    `The dates in column ${column}, such as ${quote(short)}, have two-digit years. The last number was read as a year ` +
    'from 1969 to 2068. If the year comes first, set dateFormat to YMD.';
  return [{ code: 'TWO_DIGIT_YEAR', message }];
}

function zoneWarnings({ column, conventions }: InferenceInput, texts: readonly string[]): Warning[] {
  const [zoned, local] = [texts.find(hasZone), texts.find((text) => !hasZone(text))];
  const { hadZones } = conventions.dates;
  const isMixed = (zoned !== undefined || hadZones === true) && (local !== undefined || hadZones === false);
  if (!isMixed) return [];
  const which = (text: string | undefined): string =>
    text ? `such as ${quote(text)}` : 'those of the earlier rows';
  const message =
    `Some times in column ${column} have a zone (${which(zoned)}) and some have no zone (${which(local)}). ` +
    'Those with none were read as UTC. To keep the times as written, give it the type STRING in columnTypes.';
  return [{ code: 'MIXED_TIME_ZONES', message }];
}

function precisionWarnings(column: string, texts: readonly string[]): Warning[] {
  if (!texts.some((text) => /[.,]\d{7}/.test(text))) return [];
  const message = `Times in column ${column} were cut to microseconds. To keep every digit, give it the type STRING in columnTypes.`;
  return [{ code: 'PRECISION_LOST', message }];
}
