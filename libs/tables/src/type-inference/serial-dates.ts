import { quote, type Warning } from '#contract';
import { hasWord } from './name-words.js';
import type { ValueGroup } from './value-groups.js';

// Spreadsheets count days from the end of 1899. Five digits cover the years from 1927 on.
const SERIAL = '[1-6]\\d{4}(?:\\.\\d+)?';
const IS_SERIAL = new RegExp(`^${SERIAL}$`);
const EPOCH = '1899-12-30';
const DAY_MS = 86_400_000;
const DATE_WORDS =
  /^((?!(up|candi|vali|man)dates?$).*dates?\d*|day|month|dt|dob|birthday|born|datetime|timestamp|created|updated|modified|due|deadline|expiry|.*datum|fecha|дата|.*日[付期])$/;

export const isSerialGroup = ({ least, most }: ValueGroup): boolean =>
  IS_SERIAL.test(least) && IS_SERIAL.test(most);

export const isSerialSql = (text: string): string => `regexp_full_match(${text}, '${SERIAL}')`;

/** A spreadsheet keeps times to the millisecond. */
export const serialTimestampSql = (text: string): string =>
  `TIMESTAMP '${EPOCH}' + to_milliseconds(round(TRY_CAST(${text} AS DOUBLE) * ${DAY_MS}))`;

export const isNamedAsDate = (name: string): boolean =>
  hasWord(name, DATE_WORDS) || /[_ ](at|on)$/i.test(name);

/** Numbers are not converted unasked: a name is too little to go by. */
export function serialDateWarnings(
  name: string,
  values: { least: number; most: number; hasFractions: boolean },
): Warning[] {
  const { least, most, hasFractions } = values;
  if (![least, most].every((value) => IS_SERIAL.test(String(value)))) return [];
  const date = new Date(Date.parse(EPOCH) + least * DAY_MS).toISOString().slice(0, 10);
  const message =
    `Column ${quote(name)} was read as numbers, but they look like a spreadsheet’s serial dates: ${least} is ${date}. ` +
    `To convert them, give it the type ${hasFractions ? 'TIMESTAMP' : 'DATE'} in columnTypes.`;
  return [{ code: 'SERIAL_DATES', message }];
}
