import type { Plan } from '#tables';

/** A double gives back any decimal of up to 15 digits. */
const EXACT_IN_DOUBLE = 10 ** 15;

/** Stores a count of 10^-digits seconds as seconds, in the simplest type that is exact. */
export function durationPlan(digits: number, countOf = (value: string): string => value): Plan {
  const perSecond = 10 ** digits;
  const unit = digits === 0 ? '1' : `0.${'1'.padStart(digits, '0')}`;
  // Trailing zeros take no precision, so a month to the millisecond is still a FLOAT.
  const significant = (value: string): string =>
    `CAST('0' || rtrim(ltrim(CAST(${countOf(value)} AS VARCHAR), '-'), '0') AS HUGEINT)`;
  const exact = (value: string): string =>
    `CAST(CAST(${countOf(value)} AS DECIMAL(19, 0)) * CAST('${unit}' AS DECIMAL(10, ${digits})) AS DECIMAL(${19 + digits}, ${digits}))`;
  return {
    measures: [
      (value) => `${countOf(value)} % ${perSecond} <> 0`,
      (value) => `${significant(value)} >= ${EXACT_IN_DOUBLE}`,
    ],
    choose([hasFraction, isLong]) {
      if (!hasFraction)
        return { type: 'INTEGER', convert: (value) => `CAST(${countOf(value)} // ${perSecond} AS BIGINT)` };
      if (isLong) return { type: 'DECIMAL', convert: exact };
      // Through text, which rounds once.
      return { type: 'FLOAT', convert: (value) => `CAST(CAST(${exact(value)} AS VARCHAR) AS DOUBLE)` };
    },
  };
}
