import type { ColumnType } from '#contract';

export const MAX_DECIMAL_DIGITS = 38;
const NUMBER_LITERAL = /^[+-]?(?=\.?\d)0*(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** The most digits that these numbers have before and after the point. */
export function digitsOf(texts: readonly string[]): { whole: number; scale: number } {
  let [whole, scale] = [0, 0];
  for (const text of texts) {
    const [, before = '', after = '', exponent = '0'] = NUMBER_LITERAL.exec(text.trim()) ?? [];
    whole = Math.max(whole, before.length + Number(exponent));
    scale = Math.max(scale, after.length - Number(exponent));
  }
  return { whole, scale };
}

/** The narrowest DECIMAL type that fits all these numbers, if there is one. */
export function decimalTypeOf(texts: readonly string[]): string | undefined {
  const { whole, scale } = digitsOf(texts);
  if (whole + scale > MAX_DECIMAL_DIGITS) return undefined;
  return `DECIMAL(${Math.min(MAX_DECIMAL_DIGITS, Math.max(whole, 1) + scale)}, ${scale})`;
}

/**
 * SQL that parses text from a job spec as a value, or gives NULL. A plain cast would drop a time zone instead of
 * converting to UTC.
 */
export function parseTextSql(text: string, sqlType: string): string {
  if (sqlType !== 'TIMESTAMP' && sqlType !== 'TIME') return `TRY_CAST(${text} AS ${sqlType})`;
  // DuckDB takes a zone only straight after the seconds.
  const withSeconds = `regexp_replace(${text}, '((?:^|[T ])\\d\\d?:\\d\\d)( ?[-+zZ])', '\\1:00\\2')`;
  const usual = `regexp_replace(${withSeconds}, '(:\\d\\d(?:\\.\\d*)?) ([-+zZ])', '\\1\\2')`;
  return `CAST(timezone('UTC', TRY_CAST(${usual} AS ${sqlType} WITH TIME ZONE)) AS ${sqlType})`;
}

export const isNumberText = (text: string): boolean => NUMBER_LITERAL.test(text.trim());

/** Whether a date's text goes on with anything but midnight in UTC. */
export const hasTimeOfDay = (text: string): boolean =>
  /[T ] *\d+:\d/i.test(text) && !/[T ] *0?0:00(:00(\.0*)?)? *(Z|UTC|[+-]00(:?00)?)? *$/i.test(text);

/** Whether a cast keeps the value. A cast to INTEGER would round 1.5, and a cast to DATE would drop a time. */
export function isExactAs(type: ColumnType, text: string): boolean {
  if (type === 'DATE') return !hasTimeOfDay(text);
  return type !== 'INTEGER' || /^[+-]?\d+$/.test(text);
}
