import { isUtf8 } from 'node:buffer';
import { type FieldStats, type FileStats, type Interval, intervalOf } from '#manifest';
import {
  CHUNK,
  chunkOf,
  COLUMN,
  CONVERTED,
  ELEMENT,
  type FileColumn,
  type Footer,
  PHYSICAL,
  readFooter,
  rowGroupsOf,
} from './footer.js';
import type { Struct } from './thrift.js';

const STATISTICS = { nullCount: 3, max: 5, min: 6 };
const MAX_TEXT_BOUND_BYTES = 100;
const MICROSECONDS_PER_DAY = 86_400_000_000n;

/** A file's stats, from its footer alone. */
export const describeFile = (path: string): FileStats => describeFooter(readFooter(path));

export function describeFooter(footer: Footer): FileStats {
  return {
    rowGroups: rowGroupsOf(footer),
    fields: footer.columns.map((column) =>
      describeField(
        column,
        footer.rowGroups.map((group) => chunkOf(group, column)[CHUNK.metadata] as Struct),
      ),
    ),
  };
}

function describeField({ name, signature, digits, elements }: FileColumn, chunks: Struct[]): FieldStats {
  const leaf = elements[elements.length - 1];
  const isList = elements.length > 1;
  const groups = chunks.map((chunk) => {
    const statistics = chunk[COLUMN.statistics] as Struct | undefined;
    const nullCount = statistics?.[STATISTICS.nullCount] as number | undefined;
    const limits = [statistics?.[STATISTICS.min], statistics?.[STATISTICS.max]] as (Buffer | undefined)[];
    return { nullCount, isEmpty: nullCount === chunk[COLUMN.valueCount], limits };
  });
  const filled = groups.filter(({ isEmpty }) => !isEmpty);
  const isCounted = groups.every(({ nullCount }) => nullCount !== undefined);
  // A writer gives no limits for a row group with NaN.
  const limits = filled.flatMap((group) => group.limits);
  const known = limits.every((limit) => limit !== undefined) ? limits : undefined;
  const integers = digits && known?.map((limit) => integerOf(limit, leaf));
  return {
    name,
    signature,
    // An empty list counts as a null there, but is a value.
    hasValues: isCounted && (filled.length > 0 || !isList) ? filled.length > 0 : undefined,
    hasMissing: isCounted && !isList ? groups.some(({ nullCount }) => nullCount !== 0) : undefined,
    bounds: known?.length && !isList ? boundsOf(known, leaf, digits?.scale) : undefined,
    digits: integers && { whole: wholeDigitsOf(integers, digits.scale), scale: digits.scale },
  };
}

const wholeDigitsOf = (unscaled: readonly bigint[], scale: number): number =>
  unscaled.reduce((most, value) => Math.max(most, String(value).replace('-', '').length - scale), 0);

/** INT32 and INT64 are little-endian, and the byte arrays of longer decimals are not. */
function integerOf(limit: Buffer, leaf: Struct): bigint {
  const bytes = Number(leaf[ELEMENT.type]) <= PHYSICAL.int64 ? Buffer.from(limit).reverse() : limit;
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${bytes.toString('hex')}`));
}

function boundsOf(limits: readonly Buffer[], leaf: Struct, scale: number | undefined): Interval | undefined {
  const [type, converted] = [leaf[ELEMENT.type], leaf[ELEMENT.convertedType]];
  const ofIntegers = (kind: 'number' | 'instant', unit: bigint, divisor: number): Interval => {
    const [min, max] = extremesOf(limits.map((limit) => Number(integerOf(limit, leaf) * unit) / divisor));
    return intervalOf(kind, min, max, divisor === 1 && [min, max].every(Number.isSafeInteger));
  };
  if (scale !== undefined) return ofIntegers('number', 1n, 10 ** scale);
  if (converted === CONVERTED.date) return ofIntegers('instant', MICROSECONDS_PER_DAY, 1);
  if (converted === CONVERTED.timestampMicros) return ofIntegers('instant', 1n, 1);
  if (type === PHYSICAL.double) {
    const [min, max] = extremesOf(limits.map((limit) => limit.readDoubleLE()));
    return [min, max].every(Number.isFinite) ? { kind: 'number', min, max } : undefined;
  }
  if (type !== PHYSICAL.byteArray || converted !== CONVERTED.utf8) return undefined;
  const sorted = limits.toSorted((one, other) => one.compare(other));
  const [min, max] = [sorted[0], sorted[sorted.length - 1]];
  const isUsable = [min, max].every((limit) => limit.length <= MAX_TEXT_BOUND_BYTES && isUtf8(limit));
  return isUsable ? { kind: 'text', min: String(min), max: String(max) } : undefined;
}

const extremesOf = (values: readonly number[]): [min: number, max: number] => [
  values.reduce((one, other) => Math.min(one, other)),
  values.reduce((one, other) => Math.max(one, other)),
];
