import { type DuckDBType, DuckDBTypeId as Id } from '@duckdb/node-api';
import type { ColumnType } from '#contract';
import type { Change } from './changes.js';

type Expression = (value: string) => string;

export interface Conversion {
  type: Exclude<ColumnType, 'LIST'>;
  convert: Expression;
  change?: Change;
}

/**
 * A conversion that depends on the values. `choose` gets the maximum of each measure over all rows, or 0 if there are
 * none.
 */
export interface Plan {
  measures: Expression[];
  choose(maxima: number[]): Conversion;
}

export const castTo =
  (type: string): Expression =>
  (value) =>
    `CAST(${value} AS ${type})`;

export const always = (conversion: Conversion): Plan => ({ measures: [], choose: () => conversion });

const same: Expression = (value) => value;
const INTEGER: Conversion = { type: 'INTEGER', convert: castTo('BIGINT') };
const TEXT: Conversion = { type: 'STRING', convert: castTo('VARCHAR') };
const TIMESTAMP: Conversion = { type: 'TIMESTAMP', convert: castTo('TIMESTAMP') };

export const AS_JSON = always({
  type: 'STRING',
  convert: (value) => `CAST(to_json(${value}) AS VARCHAR)`,
  change: 'NESTED',
});

const WIDE_INTEGER: Plan = {
  measures: ['BIGINT', 'DECIMAL(38, 0)'].map(
    (type) => (value) => `${value} IS NOT NULL AND TRY_CAST(CAST(${value} AS VARCHAR) AS ${type}) IS NULL`,
  ),
  choose([exceedsInteger, exceedsDecimal]) {
    if (exceedsDecimal) return { ...TEXT, change: 'LONG_NUMBERS' };
    const [type, stored] = exceedsInteger
      ? (['DECIMAL', 'DECIMAL(38, 0)'] as const)
      : (['INTEGER', 'BIGINT'] as const);
    return { type, convert: (value) => castTo(stored)(TEXT.convert(value)) };
  },
};

// A stored DECIMAL needs room for one digit before the point.
const ALL_FRACTION: Plan = {
  measures: [(value) => `NOT suffix(${TEXT.convert(value)}, '0')`],
  choose: ([usesLastDigit]) =>
    usesLastDigit
      ? {
          type: 'STRING',
          convert: (value) => `replace(${TEXT.convert(value)}, '.', '0.')`,
          change: 'LONG_NUMBERS',
        }
      : { type: 'DECIMAL', convert: castTo('DECIMAL(38, 37)') },
};

const BINARY: Plan = {
  measures: [(value) => `${value} IS NOT NULL AND try(decode(${value})) IS NULL`],
  choose: ([isNotText]) =>
    isNotText
      ? { type: 'STRING', convert: (value) => `lower(hex(${value}))`, change: 'HEX' }
      : { type: 'STRING', convert: (value) => `decode(${value})`, change: 'UTF8' },
};

/** The double with the same shortest digits. A plain cast would make 0.10000000149011612 of 0.1. */
export function fromSinglePrecision(value: string): string {
  // From 2^24 on, DuckDB sometimes writes more digits than it needs to.
  const shorter = [6, 7].map((digits) => {
    const text = `printf('%.${digits}g', ${value})`;
    return `WHEN TRY_CAST(${text} AS FLOAT) = ${value} THEN ${text}`;
  });
  const text = TEXT.convert(value);
  return `CAST(CASE WHEN abs(${value}) < ${2 ** 24} THEN ${text} ${shorter.join(' ')} ELSE ${text} END AS DOUBLE)`;
}

function fromNanoseconds(conversion: Conversion, hasFinerDigits: Expression): Plan {
  return {
    measures: [hasFinerDigits],
    choose: ([isLost]) => (isLost ? { ...conversion, change: 'NANOSECONDS' } : conversion),
  };
}

const MICROSECOND_TIME_LENGTH = '00:00:00.000000'.length;

export function scalarPlan(type: DuckDBType): Plan {
  switch (type.typeId) {
    case Id.BOOLEAN:
      return always({ type: 'BOOLEAN', convert: same });
    case Id.TINYINT:
    case Id.SMALLINT:
    case Id.INTEGER:
    case Id.BIGINT:
    case Id.UTINYINT:
    case Id.USMALLINT:
    case Id.UINTEGER:
      return always(INTEGER);
    case Id.UBIGINT:
    case Id.HUGEINT:
    case Id.UHUGEINT:
    case Id.BIGNUM:
      return WIDE_INTEGER;
    case Id.FLOAT:
      return always({ type: 'FLOAT', convert: fromSinglePrecision });
    case Id.DOUBLE:
      return always({ type: 'FLOAT', convert: castTo('DOUBLE') });
    case Id.DECIMAL:
      return type.scale === 38 ? ALL_FRACTION : always({ type: 'DECIMAL', convert: same });
    case Id.DATE:
      return always({ type: 'DATE', convert: same });
    case Id.TIME:
      return always({ type: 'TIME', convert: same });
    case Id.TIME_TZ:
      return always({ type: 'TIME', convert: (value) => `CAST(timezone('UTC', ${value}) AS TIME)` });
    case Id.TIME_NS:
      // Through text, since the cast would round the day's last instant up to 24:00.
      return fromNanoseconds(
        {
          type: 'TIME',
          convert: (value) => `CAST(left(${TEXT.convert(value)}, ${MICROSECOND_TIME_LENGTH}) AS TIME)`,
        },
        (value) => `length(${TEXT.convert(value)}) > ${MICROSECOND_TIME_LENGTH}`,
      );
    case Id.TIMESTAMP:
    case Id.TIMESTAMP_S:
    case Id.TIMESTAMP_MS:
      return always(TIMESTAMP);
    case Id.TIMESTAMP_TZ:
      // A direct cast does calendar arithmetic, which is slow.
      return always({
        type: 'TIMESTAMP',
        convert: (value) =>
          `if(isfinite(${value}), make_timestamp(epoch_us(${value})), ${TIMESTAMP.convert(value)})`,
      });
    case Id.TIMESTAMP_NS:
      return fromNanoseconds(TIMESTAMP, (value) => `isfinite(${value}) AND epoch_ns(${value}) % 1000 <> 0`);
    case Id.BLOB:
      return BINARY;
    default:
      return always(TEXT);
  }
}
