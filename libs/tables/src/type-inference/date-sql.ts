import { AssayError, quote } from '#contract';
import { literal, literals } from '../sql/quoting.js';
import { CLOCK, MONTHS, SPACES, WEEKDAY, ZONE } from './patterns.js';

export type DateOrder = 'DMY' | 'MDY' | 'YMD';

/** The `dateFormat` option, parsed. */
export interface DateFormat {
  order?: DateOrder;
  /** For strptime. */
  pattern?: string;
}

// Lambda parameters that no column of a user's can shadow.
const P = '"\x01parts"';
const F = '"\x01fields"';

const CLOCK_PARTS = ['hour', 'minute', 'second', 'fraction', 'half'];
const WORD = '(\\d+|[a-z]+)(?:st|nd|rd|th)?';
const PARTS = `^${SPACES}${WEEKDAY}${WORD}[^0-9a-z]*${WORD}[^0-9a-z]*(\\d+)日?(?:(?:t|,? +)${CLOCK}(?:${ZONE})?)?`;

/** SQL has no variables, but a lambda names a value so that it is computed once. */
const withParts = (text: string, pattern: string, names: string[], body: string): string =>
  `list_transform([regexp_extract(lower(${text}), ${literal(pattern)}, ${literals(names)})], lambda ${P}: ${body})[1]`;

const whole = (part: string): string => `coalesce(TRY_CAST(${P}.${part} AS INTEGER), 0)`;

const CLOCK_TEXT = `CASE WHEN ${P}.half = '' THEN ${whole('hour')}
    WHEN ${whole('hour')} <= 12 THEN ${whole('hour')} % 12 + if(${P}.half = 'pm', 12, 0) END
  || printf(':%02d:%02d.', ${whole('minute')}, ${whole('second')}) || ${P}.fraction || '0'`;

/** SQL that parses text in a date format as a TIMESTAMP in UTC. It gives NULL if there is no such day. */
export function timestampSql(text: string, order: DateOrder): string {
  const isYearFirst =
    order === 'YMD' ? `${P}.a < 'a' AND length(${P}.c) <= 2` : `${P}.a < 'a' AND length(${P}.a) = 4`;
  const isMonthFirst = `${P}.a >= 'a'${order === 'MDY' ? ` OR ${P}.b < 'a'` : ''}`;
  const fields = `CASE WHEN ${isYearFirst} THEN [${P}.a, ${P}.b, ${P}.c] WHEN ${isMonthFirst} THEN [${P}.c, ${P}.a, ${P}.b] ELSE [${P}.c, ${P}.b, ${P}.a] END`;
  const year = `if(length(${F}[1]) = 2, if(${F}[1] < '69', '20', '19') || ${F}[1], ${F}[1])`;
  const month = `coalesce(CAST(list_position(${literals(MONTHS)}, left(${F}[2], 3)) AS VARCHAR), ${F}[2])`;
  const date = `list_transform([${fields}], lambda ${F}: ${year} || '-' || ${month} || '-' || ${F}[3])[1]`;
  const offset = `to_minutes(if(${P}.sign = '-', -1, 1) * (${whole('hours')} * 60 + ${whole('minutes')}))`;
  const names = ['a', 'b', 'c', ...CLOCK_PARTS, 'sign', 'hours', 'minutes'];
  return withParts(text, PARTS, names, `TRY_CAST(${date} || ' ' || ${CLOCK_TEXT} AS TIMESTAMP) - ${offset}`);
}

export const timeSql = (text: string): string =>
  withParts(text, CLOCK, CLOCK_PARTS, `TRY_CAST(${CLOCK_TEXT} AS TIME)`);

export const patternSql = (text: string, pattern: string): string =>
  `CAST(try_strptime(${text}, ${literal(pattern)}) AS TIMESTAMP)`;

const JAVA_FIELDS: Record<string, string> = {
  ...{ yyyy: '%Y', YYYY: '%Y', yy: '%y', YY: '%y', MMMM: '%B', MMM: '%b', MM: '%m', M: '%m' },
  ...{ dd: '%d', d: '%d', DD: '%d', D: '%d', EEEE: '%A', EEE: '%a', HH: '%H', H: '%H', hh: '%I', h: '%I' },
  ...{ mm: '%M', ss: '%S', SSS: '%g', SSSSSS: '%f', a: '%p', XXX: '%z', Z: '%z', T: 'T' },
};

export function readDateChoice(dateFormat: string | undefined): DateFormat {
  if (dateFormat === undefined) return {};
  if (/^(DMY|MDY|YMD)$/i.test(dateFormat)) return { order: dateFormat.toUpperCase() as DateOrder };
  const pattern = dateFormat.includes('%') ? dateFormat : fromJava(dateFormat);
  const [day, month, year] = [/%-?d/, /%-?[mbB]/, /%-?[yY]/].map((field) => pattern.search(field));
  if (year === -1 || /%(?!-?[aAbBdfgHIjmMnpSyYz%])|\0/.test(pattern)) {
    throw new AssayError(
      'INVALID_PARAMETER',
      `dateFormat: expected DMY, MDY, YMD, or a pattern with a year, such as %d/%m/%Y or dd/MM/yyyy; got ${quote(dateFormat)}.`,
    );
  }
  return {
    pattern,
    order:
      day === -1 || month === -1
        ? undefined
        : year < Math.min(day, month)
          ? 'YMD'
          : day < month
            ? 'DMY'
            : 'MDY',
  };
}

function fromJava(pattern: string): string {
  // People write dd/mm/yyyy. With no hour in the pattern, mm cannot be minutes.
  const fields: Record<string, string> = /h/i.test(pattern)
    ? JAVA_FIELDS
    : { ...JAVA_FIELDS, mm: '%m', m: '%m', mmm: '%b' };
  return pattern.replace(
    /'([^']*)'|([a-zA-Z])\2*/g,
    (run, quoted: string | undefined) => quoted ?? fields[run] ?? '%?',
  );
}
