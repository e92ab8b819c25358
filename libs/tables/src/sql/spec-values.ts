import type { ColumnType } from '#contract';

export const MAX_DECIMAL_DIGITS = 38;
const NUMBER_LITERAL = /^[+-]?(?=\.?\d)0*(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** The narrowest DECIMAL type that fits all these numbers, if there is one. */
export function decimalTypeOf(texts: readonly string[]): string | undefined {
  let [whole, scale] = [0, 0];
  for (const text of texts) {
    const [, before = '', after = '', exponent = '0'] = NUMBER_LITERAL.exec(text.trim()) ?? [];
    whole = Math.max(whole, before.length + Number(exponent));
    scale = Math.max(scale, after.length - Number(exponent));
  }
  if (whole + scale > MAX_DECIMAL_DIGITS) return undefined;
  return `DECIMAL(${Math.min(MAX_DECIMAL_DIGITS, Math.max(whole, 1) + scale)}, ${scale})`;
}

/**
 * SQL that parses text from a job spec as a value, or gives NULL. A plain cast would drop a time zone instead of
 * converting to UTC.
 */
export function parseTextSql(text: string, sqlType: string): string {
  return sqlType === 'TIMESTAMP' || sqlType === 'TIME'
    ? `CAST(timezone('UTC', TRY_CAST(${text} AS ${sqlType} WITH TIME ZONE)) AS ${sqlType})`
    : `TRY_CAST(${text} AS ${sqlType})`;
}

/** Whether a cast keeps the value. A cast to INTEGER would round 1.5. */
export const isExactAs = (type: ColumnType, text: string): boolean =>
  type !== 'INTEGER' || /^[+-]?\d+$/.test(text);
