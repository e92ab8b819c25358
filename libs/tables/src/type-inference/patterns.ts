// The formats of values, as regular expressions that mean the same in JavaScript and DuckDB. All ignore case.

export type DecimalMark = '.' | ',';

const SPACE = '[ \\t\u00a0\u202f\u2009]';
export const SPACES = `${SPACE}*`;

const CURRENCY_CODES = 'usd|eur|gbp|jpy|chf|cad|aud|cny|inr|brl|sek|nok|dkk|pln|czk';
export const CURRENCY = `(?:(?:us|r|c|a|nz|hk)?\\$|[€£¥￥₹₩₽₺₪₫₴₦₱฿]|${CURRENCY_CODES}|zł|kč|kr\\.?)`;
export const MINUS = '[-−–]';

/** The digits of a number, with their grouping, fraction and exponent. */
export function magnitudePattern(mark: DecimalMark): string {
  const [point, other] = mark === '.' ? ['\\.', ','] : [',', '\\.'];
  const grouped = [other, SPACE, "['’]"].map((separator) => `[1-9]\\d{0,2}(?:${separator}\\d{3})+`);
  if (mark === '.') grouped.push('[1-9]\\d?(?:,\\d{2})+,\\d{3}');
  return `(?:(?:${grouped.join('|')})(?:${point}\\d+)?|(?:\\d+(?:${point}\\d*)?|${point}\\d+)(?:e[-+]?\\d{1,3})?)`;
}

export const INFINITY = `${SPACES}[-+]?(?:inf|infinity)${SPACES}`;

export function numberPattern(mark: DecimalMark): string {
  const digits = magnitudePattern(mark);
  const before = `(?:${CURRENCY}${SPACES})?`;
  const after = `(?:${SPACES}(?:${CURRENCY}|%))?`;
  const sign = `(?:\\+|${MINUS})`;
  const forms = [
    `(?:${sign}?${before}|${before}${sign})${digits}${after}`,
    `${before}${digits}${MINUS}${after}`,
    `${before}\\(${before}${digits}${after}\\)${after}`,
  ];
  return `${SPACES}(?:${forms.join('|')})${SPACES}`;
}

export const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';
export const WEEKDAY = '(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?';
const DAY = '\\d{1,2}(?:st|nd|rd|th)?';
const YEAR = '(?:\\d{4}|\\d{2})';

export const YEAR_FIRST = `(?:\\d{4}-\\d{1,2}-\\d{1,2}|\\d{4}/\\d{1,2}/\\d{1,2}|\\d{4}\\.\\d{1,2}\\.\\d{1,2}|\\d{4}年\\d{1,2}月\\d{1,2}日|\\d{4}[- ]${MONTH}[- ]\\d{1,2})`;
export const SLASHED = `(?:\\d{1,2}/\\d{1,2}/${YEAR}|\\d{1,2}-\\d{1,2}-${YEAR})`;
// A short year needs two digits throughout, or version numbers would be dates.
export const DOTTED = '(?:\\d{1,2}\\. ?\\d{1,2}\\. ?\\d{4}|\\d{2}\\.\\d{2}\\.\\d{2})';
export const DAY_THEN_MONTH = `(?:${DAY}\\.?[-/ ]${MONTH}\\.?,?[-/ ]${YEAR}|\\d{2}${MONTH}\\d{4})`;
export const MONTH_THEN_DAY = `${MONTH}\\.?[-/ ]${DAY},?[-/ ]${YEAR}`;

/** Groups: hour, minute, second, fraction, am or pm. */
export const CLOCK = `(\\d{1,2}):(\\d{2})(?::(\\d{2})(?:[.,](\\d{1,9}))?)?${SPACE}?([ap]m)?`;
/** Groups: sign, hours, minutes. The offset comes first, so that a search does not stop at the GMT of `GMT+1`. */
export const ZONE = ' ?(?:(?:utc|gmt)?([-+])(\\d{1,2}):?(\\d{2})?|z|utc|gmt)';
// An hour of one digit needs the zone's name, or `9:00-5:00` would have a zone.
const WHOLE_ZONE = ' ?(?:z|utc|gmt|(?:utc|gmt)?[-+]\\d{2}:?(?:\\d{2})?|(?:utc|gmt)[-+]\\d(?::\\d{2})?)';

const ANY_DATE = [YEAR_FIRST, SLASHED, DOTTED, DAY_THEN_MONTH, MONTH_THEN_DAY].join('|');
export const DATE_TIME = `${SPACES}${WEEKDAY}(?:${ANY_DATE})(?:(?:t|,? +)${CLOCK}(?:${WHOLE_ZONE})?)?${SPACES}`;
export const TIME = `${SPACES}${CLOCK}${SPACES}`;
export const BOOLEAN = `${SPACES}(?:true|false)${SPACES}`;

/** Words that mean missing in a column of numbers, dates or booleans. In a column of text they stay text. */
export const USUAL_NULL_WORD = `${SPACES}(?:na|n/a|n\\.a\\.|[-+]?nan|nat|null|\\(null\\)|none|nil|<na>|\\\\n|\\?|-{1,3}|[–—…:]|\\.{1,3}|#n/a|#div/0!|#value!|#ref!|#name\\?|#num!|#null!|0000-00-00(?: 00:00:00)?)?${SPACES}`;

const compiled = new Map<string, RegExp>();

/** Whether the whole text matches the pattern, ignoring case. */
export function isSpelt(text: string, pattern: string): boolean {
  if (!compiled.has(pattern)) compiled.set(pattern, new RegExp(`^(?:${pattern})$`, 'i'));
  return (compiled.get(pattern) as RegExp).test(text);
}

export const NUMBER: Record<DecimalMark, string> = { '.': numberPattern('.'), ',': numberPattern(',') };
