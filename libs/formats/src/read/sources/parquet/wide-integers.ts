import { castTo, type Plan } from '#tables';
import { WIDE_INTEGER_BYTES } from '../../../arrow-ipc/wide-integers.js';
import { planAfter } from './plan-after.js';
import { decimalTextPlan } from './wide-decimals.js';

/** Stores Polars' 128-bit integers, which are little-endian bytes, in the narrowest type that is exact. */
export function wideIntegerPlan(isSigned: boolean): Plan {
  const textOf = (value: string): string => {
    const bytes = Array.from({ length: WIDE_INTEGER_BYTES }, (_, at) => `${value}[${at + 1}:${at + 1}]`);
    const bits = `CAST(${bytes.reverse().join(' || ')} AS BIT)`;
    return `CAST(CAST(${bits} AS ${isSigned ? 'HUGEINT' : 'UHUGEINT'}) AS VARCHAR)`;
  };
  const decimal = decimalTextPlan((text) => text);
  return planAfter(textOf, {
    measures: [(text) => `${text} IS NOT NULL AND TRY_CAST(${text} AS BIGINT) IS NULL`, ...decimal.measures],
    choose: ([isWide, ...digits]) =>
      isWide ? decimal.choose(digits) : { type: 'INTEGER', convert: castTo('BIGINT') },
  });
}
