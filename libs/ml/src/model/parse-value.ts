import { AssayError, type ColumnType, quote } from '#contract';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;
const MISSING = /^(nan)?$/i;
const CLOCK = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+) ?(?:Z|([+-])(\d\d):?(\d\d)?)?)?$/i;
const SECONDS_PER_DAY = 86_400;

const FORMS: Partial<Record<ColumnType, string>> = {
  BOOLEAN: 'true or false',
  DATE: 'a date such as "2024-01-31"',
  TIMESTAMP: 'a timestamp such as "2024-01-31T08:30:00Z"',
  TIME: 'a time such as "08:30:00"',
  STRING: 'text',
};

export const parseDecimal = (text: string): number | undefined =>
  DECIMAL.test(text) ? Number(text) : undefined;

/** A raw value in the unit of a numeric feature. NaN is missing; undefined is not a value of this type. */
export function parseValue(value: unknown, type: ColumnType): number | undefined {
  if (value === null) return NaN;
  const text = typeof value === 'string' ? value.trim() : undefined;
  if (text !== undefined && MISSING.test(text)) return NaN;
  if (text !== undefined && INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (type === 'DATE' || type === 'TIMESTAMP') return text === undefined ? undefined : parseDays(text);
  if (type === 'TIME') return text === undefined ? undefined : parseTimeOfDay(text);
  if (typeof value === 'boolean') return Number(value);
  const number = text === undefined ? value : parseDecimal(text);
  if (type !== 'BOOLEAN') return typeof number === 'number' ? number : undefined;
  if (number === 0 || text?.toLowerCase() === 'false') return 0;
  return number === 1 || text?.toLowerCase() === 'true' ? 1 : undefined;
}

export function invalidValue(place: string, value: unknown, type: ColumnType): AssayError {
  const kind = Array.isArray(value) ? 'a list' : 'an object';
  const given =
    typeof value === 'string' ? quote(value) : typeof value === 'object' ? kind : JSON.stringify(value);
  return new AssayError(
    'INVALID_VALUE',
    `${place}: expected ${FORMS[type] ?? 'a number'}, or null; got ${given}.`,
  );
}

function parseSeconds(text: string): number | undefined {
  const [whole, hours, minutes, seconds = '0'] = CLOCK.exec(text) ?? [];
  return whole === undefined ? undefined : Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** A time with a zone is moved to UTC, as a timestamp is. */
function parseTimeOfDay(text: string): number | undefined {
  const days = parseDays(`1970-01-02T${text}`);
  const zoned =
    days === undefined ? undefined : (Math.round(days * SECONDS_PER_DAY * 1e6) / 1e6) % SECONDS_PER_DAY;
  return parseSeconds(text) ?? zoned;
}

/** A timestamp without a zone is in UTC, whatever this machine's zone. */
function parseDays(text: string): number | undefined {
  const [whole, date, clock = '00:00', sign, hours = '0', minutes = '0'] = MOMENT.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const midnight = new Date(`${date}T00:00:00Z`);
  const seconds = parseSeconds(clock);
  // Date rolls 30 February over into March.
  if (seconds === undefined || midnight.getUTCDate() !== Number(date.slice(-2))) return undefined;
  const zone = (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60);
  return (midnight.getTime() / 1000 + seconds - zone) / SECONDS_PER_DAY;
}
