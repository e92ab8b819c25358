import type { NumberFormat, TimeKind } from './number-formats.js';

const DAY_MS = 86_400_000;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const [FIRST_MS, END_MS] = [Date.parse('0001-01-01T00:00:00Z'), Date.UTC(10_000, 0, 1)];
/** Excel counts a 29 February 1900, which did not exist. */
const FALSE_LEAP_DAY = 60;
/** With a time-only format, a serial number below this is a duration, and one above it is a date. */
const MAX_ELAPSED_DAYS = 1000;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function numberText(raw: string, format: NumberFormat, is1904: boolean): string {
  const value = Number(raw);
  if (!DECIMAL.test(raw) || !Number.isFinite(value)) return raw;
  if (format.kind === 'CODE') {
    if (Number.isSafeInteger(value) && value >= 0) return format.write(value);
  } else if (format.kind !== 'PLAIN') {
    const text = serialText(value, format.kind, is1904);
    if (text) return text;
  }
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
  // Some programs write long ids with more digits than a double has.
  if (/^-?\d+$/.test(raw)) return raw;
  const [digits, exponent] = Math.abs(value).toExponential().replace('.', '').split('e');
  return (value < 0 ? '-' : '') + digits.padEnd(Number(exponent) + 1, '0');
}

/** A cell that holds its date in ISO 8601. One with an offset is left to type inference. */
export function isoText(raw: string, format: NumberFormat): string {
  const [, date, time] = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?Z?$/.exec(raw) ?? [];
  if (!time) return date ?? raw;
  const [hours, minutes, seconds = 0] = time.split(':').map(Number);
  const ms = Math.round(((hours * 60 + minutes) * 60 + seconds) * 1000);
  if (!date || (format.kind === 'TIME' && date < '1900-01-01')) return timeText(ms);
  return dateTimeText(Date.parse(date) + ms, format.kind !== 'DATE') ?? raw;
}

function serialText(serial: number, kind: TimeKind, is1904: boolean): string | undefined {
  const ms = Math.round(serial * DAY_MS);
  if (!Number.isSafeInteger(ms)) return undefined;
  if (kind === 'ELAPSED' || (kind === 'TIME' && Math.abs(serial) < MAX_ELAPSED_DAYS)) return timeText(ms);
  const withTime = kind !== 'DATE';
  if (is1904) return dateTimeText(EPOCH_1904 + ms, withTime);
  const day = Math.floor(ms / DAY_MS);
  if (day === 0) return timeText(ms);
  const text = dateTimeText(EPOCH_1900 + ms + (day > 0 && day < FALSE_LEAP_DAY ? DAY_MS : 0), withTime);
  return day === FALSE_LEAP_DAY ? text?.replace('02-28', '02-29') : text;
}

/** A time of day is kept even where the format hides it. */
function dateTimeText(ms: number, withTime: boolean): string | undefined {
  if (!(ms >= FIRST_MS && ms < END_MS)) return undefined;
  const date = new Date(ms).toISOString().slice(0, 10);
  const sinceMidnight = (ms - FIRST_MS) % DAY_MS;
  return withTime || sinceMidnight > 0 ? `${date} ${timeText(sinceMidnight)}` : date;
}

export function timeText(signedMs: number): string {
  const ms = Math.abs(signedMs);
  const pad = (value: number, width: number = 2): string => String(Math.floor(value)).padStart(width, '0');
  const fraction = ms % 1000 > 0 ? `.${pad(ms % 1000, 3)}` : '';
  return `${signedMs < 0 ? '-' : ''}${pad(ms / 3_600_000)}:${pad((ms / 60_000) % 60)}:${pad((ms / 1000) % 60)}${fraction}`;
}
