import type { Plan } from '#tables';

const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
/** pandas has renamed these, so each has two names. */
const MICROSECONDS: Partial<Record<string, number>> = {
  h: 3.6e9,
  H: 3.6e9,
  min: 6e7,
  T: 6e7,
  s: 1e6,
  S: 1e6,
  ms: 1e3,
  L: 1e3,
  us: 1,
  U: 1,
};

type Expression = (ordinal: string) => string;

const floorMod = (value: string, by: number): string => `((${value}) % ${by} + ${by}) % ${by}`;
const floorDiv = (value: string, by: number): string => `((${value}) - ${floorMod(value, by)}) // ${by}`;

const datePlan = (convert: Expression): Plan => ({ measures: [], choose: () => ({ type: 'DATE', convert }) });
const fromDays = (days: Expression): Plan =>
  datePlan((ordinal) => `(DATE '1970-01-01' + CAST(${days(ordinal)} AS INTEGER))`);
const fromMonths = (months: Expression): Plan =>
  datePlan(
    (ordinal) =>
      `make_date(1970 + ${floorDiv(months(ordinal), 12)}, 1 + ${floorMod(months(ordinal), 12)}, 1)`,
  );

/**
 * pandas saves a period as its ordinal, which counts periods from 1970. This stores the period's start. A multiple, as
 * in `2M`, does not change the ordinal. Undefined for a frequency that pandas does not have.
 */
export function periodPlan(frequency: string): Plan | undefined {
  const [, unit = '', anchor] = (/^\d*([a-z]+)(?:-([A-Z]{3}))?$/i.exec(frequency) ?? []) as (
    string | undefined
  )[];
  // A fiscal year is named after the calendar year in which it ends.
  const monthsEarly = 11 - MONTHS.indexOf(anchor ?? 'DEC');
  if (['Y', 'A', 'YE'].includes(unit)) return fromMonths((n) => `${n} * 12 - ${monthsEarly}`);
  if (['Q', 'QE'].includes(unit)) return fromMonths((n) => `${n} * 3 - ${monthsEarly}`);
  if (['M', 'ME'].includes(unit)) return fromMonths((n) => n);
  // Week 1 that ends on a Sunday starts on 29 December 1969.
  if (unit === 'W') return fromDays((n) => `${n} * 7 - 10 + ${WEEKDAYS.indexOf(anchor ?? 'SUN')}`);
  // Business day 0 is a Thursday.
  if (unit === 'B') return fromDays((n) => `${floorDiv(`${n} + 3`, 5)} * 7 + ${floorMod(`${n} + 3`, 5)} - 3`);
  if (unit === 'D') return fromDays((n) => n);
  if (unit === 'ns' || unit === 'N') {
    return {
      measures: [(n) => `${n} % 1000 <> 0`],
      choose: ([isLost]) => ({
        type: 'TIMESTAMP',
        convert: (n) => `make_timestamp(${floorDiv(n, 1000)})`,
        change: isLost ? 'NANOSECONDS' : undefined,
      }),
    };
  }
  const length = MICROSECONDS[unit];
  if (typeof length !== 'number') return undefined;
  return {
    measures: [],
    choose: () => ({ type: 'TIMESTAMP', convert: (n) => `make_timestamp(${n} * ${length})` }),
  };
}
