import type { Column } from '#contract';
import type { Engine } from '../engine/engine.js';
import { double } from '../sql/quoting.js';
import { exactNumberSql, scaleOf, toExactInteger } from './exact-numbers.js';
import { isFiniteSql } from './frequencies.js';
import type { Summary } from './summaries.js';

export interface Moments {
  mean: number | null;
  stddev: number | null;
  skew: number | null;
  /**
   * The mean is `centre + offset × unit` and the standard deviation `spread × unit`, on the scale of exact-numbers.ts.
   */
  scaled?: { centre: number | bigint; offset: number; spread: number; unit: number };
}

// Sums are taken in 128-bit fixed point, over values scaled to about 1. They neither overflow nor
// depend on the order of the rows, so the results are the same at any thread count.
const FRACTION_BITS = 84;
const fixedSum = (value: string): string =>
  `sum(CAST(${value} * ${double(2 ** FRACTION_BITS)} AS HUGEINT) * n)`;

/** The mean in one pass, then the spread about it in a second, so that a large offset costs no digits. */
export async function readMoments(
  engine: Engine,
  batch: readonly Column[],
  summaries: readonly Summary[],
): Promise<Moments[]> {
  const moments = batch.map((): Moments => ({ mean: null, stddev: null, skew: null }));
  const present = [...summaries.keys()].filter((c) => summaries[c].finiteCount > 0);
  if (present.length === 0) return moments;
  const digits =
    batch[0].type === 'FLOAT'
      ? undefined
      : { sql: exactNumberSql(batch[0]), scale: scaleOf(summaries[present[0]].min) };
  const { centres, deviation } = digits
    ? await centreExactly(engine, summaries, digits)
    : await centreFloats(engine, summaries, present);

  const parameters = present.map((c) => `(${c}, ${centres[c].sql}, ${double(centres[c].unit)})`);
  const sums = await engine.rows<[number, bigint, bigint, bigint]>(`
    SELECT c, ${fixedSum('d')}, ${fixedSum('d * d')}, ${fixedSum('d * d * d')} FROM (
      SELECT c, n, ${deviation} AS d FROM frequencies JOIN (VALUES ${parameters.join(', ')}) p(c, centre, unit) USING (c)
      WHERE ${isFiniteSql(batch[0])})
    GROUP BY c`);
  for (const [c, sum, squares, cubes] of sums) {
    const n = BigInt(summaries[c].finiteCount);
    const one = 1n << BigInt(FRACTION_BITS);
    const spread = squares * n * one - sum * sum;
    const variance = n > 1n && spread > 0n ? divide(spread, n * (n - 1n) * one * one) : 0;
    const { mean, centre, unit } = centres[c];
    const stddev = (Math.sqrt(variance) * unit) / 10 ** (digits?.scale ?? 0);
    const thirdMoment = cubes * (n * one) ** 2n - 3n * sum * squares * n * one + 2n * sum ** 3n;
    moments[c] = {
      mean,
      stddev: n > 1n && Number.isFinite(stddev) ? stddev : null,
      skew:
        n > 2n && variance > 0
          ? divide(thirdMoment, n * (n - 1n) * (n - 2n) * one ** 3n) / variance ** 1.5
          : null,
      scaled:
        n > 1n ? { centre, offset: divide(sum, n * one), spread: Math.sqrt(variance), unit } : undefined,
    };
  }
  return moments;
}

interface Centring {
  /** `unit` is a power of two, so dividing by it is exact. */
  centres: Record<number, { mean: number; centre: number | bigint; sql: string; unit: number }>;
  deviation: string;
}

/** SQL for an exact value's digits as an integer, and the number of decimal places. */
interface Digits {
  sql: string;
  scale: number;
}

async function centreExactly(
  engine: Engine,
  summaries: readonly Summary[],
  { sql, scale }: Digits,
): Promise<Centring> {
  const centres: Centring['centres'] = {};
  // In two halves, since the sum of 38-digit values does not fit in 128 bits.
  const half = 1n << 62n;
  const totals = await engine.rows<[number, bigint, bigint]>(
    `SELECT c, sum(${sql} // ${half} * n), sum(${sql} % ${half} * n) FROM frequencies GROUP BY c`,
  );
  for (const [c, high, low] of totals) {
    const { min, max, finiteCount } = summaries[c];
    const total = high * half + low;
    centres[c] = {
      mean: divide(total, BigInt(finiteCount) * 10n ** BigInt(scale)),
      centre: total / BigInt(finiteCount),
      sql: `CAST('${total / BigInt(finiteCount)}' AS HUGEINT)`,
      unit: powerOfTwoNear(Number(toExactInteger(max) - toExactInteger(min))),
    };
  }
  const difference = `coalesce(CAST(try(${sql} - centre) AS DOUBLE), CAST(${sql} AS DOUBLE) - CAST(centre AS DOUBLE))`;
  return { centres, deviation: `${difference} / unit` };
}

async function centreFloats(
  engine: Engine,
  summaries: readonly Summary[],
  present: readonly number[],
): Promise<Centring> {
  const centres: Centring['centres'] = {};
  const ranges = summaries.map(({ min, max }) => [min, max] as number[]);
  const sizes = ranges.map(([min, max]) => powerOfTwoNear(Math.max(-min, max)));
  const totals = await engine.rows<[number, bigint]>(`
    SELECT c, ${fixedSum('v / size')}
    FROM frequencies JOIN (VALUES ${present.map((c) => `(${c}, ${double(sizes[c])})`).join(', ')}) p(c, size) USING (c)
    WHERE isfinite(v) GROUP BY c`);
  for (const [c, total] of totals) {
    const [min, max] = ranges[c];
    const mean = divide(total, BigInt(summaries[c].finiteCount) << BigInt(FRACTION_BITS)) * sizes[c];
    const unit = min === max ? sizes[c] : powerOfTwoNear(max - min);
    centres[c] = { mean, centre: mean, sql: double(mean / unit), unit };
  }
  return { centres, deviation: 'v / unit - centre' };
}

/** A power of two within a factor of two of `size`, or the largest finite one. */
export function powerOfTwoNear(size: number): number {
  return size === 0 ? 1 : 2 ** Math.min(1023, Math.ceil(Math.log2(size)));
}

/** The quotient, rounded once. */
function divide(numerator: bigint, denominator: bigint): number {
  const extraBits = 256;
  return Number((numerator << BigInt(extraBits)) / denominator) / 2 ** extraBits;
}
