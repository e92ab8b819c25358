import type { Engine } from '../engine/engine.js';
import { toExactInteger } from './exact-numbers.js';
import { parameterTable } from './parameter-table.js';
import type { Pair } from './pearson.js';
import type { ProfiledColumn } from './profile-batch.js';

const SAFE_DIGITS = 1e15;

/** Column `column`, ranked among the rows that have column `among`. */
type Series = [column: number, among: number];

export interface RankPlan {
  series: Series[];
  /** For each pair, the indexes of its two series. */
  pairs: Pair[];
}

/** A pair is ranked over the rows that have both. Pairs with complete columns can share their ranks. */
export function planRanks(columnStats: readonly ProfiledColumn[], pairs: readonly Pair[]): RankPlan {
  const series: Series[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (column: number, other: number): number => {
    const { missing, nonFinite } = columnStats[other].profile;
    const wanted: Series = [column, missing + nonFinite > 0 ? other : column];
    const index = indexes.get(wanted.join()) ?? series.push(wanted) - 1;
    indexes.set(wanted.join(), index);
    return index;
  };
  return { series, pairs: pairs.map(([a, b]) => [indexOf(a, b), indexOf(b, a)]) };
}

export interface RankCorrelation {
  coefficient: number | null;
  rows: number;
}

/** Twice an average rank is a whole number, so the sums are exact. */
export async function readSpearman(
  engine: Engine,
  source: string,
  columnStats: readonly ProfiledColumn[],
  plan: RankPlan,
): Promise<RankCorrelation[]> {
  const series = parameterTable(
    { s: 'INTEGER', c: 'INTEGER', among: 'INTEGER' },
    plan.series.map((one, s) => [s, ...one]),
  );
  const pairs = parameterTable(
    { p: 'INTEGER', a: 'INTEGER', b: 'INTEGER' },
    plan.pairs.map((pair, p) => [p, ...pair]),
  );
  const keys = columnStats.map((stats, at) => orderKey(stats, `c${at}`));
  const present = keys.map((key, at) => `CASE WHEN ${key} IS NULL THEN 0 ELSE ${1n << BigInt(at)} END`);
  await engine.materialize(
    'ranks',
    `SELECT s, i, rank() OVER w + count(*) OVER w AS r FROM (
      SELECT i, present, unnest([${[...keys.keys()].join(', ')}]) AS c, unnest(keys) AS v
      FROM (SELECT i, [${keys.join(', ')}] AS keys, CAST(0 AS BIGINT) + ${present.join(' + ')} AS present FROM ${source}))
    JOIN ${series} USING (c) WHERE v IS NOT NULL AND (present >> among) & 1 = 1
    WINDOW w AS (PARTITION BY s ORDER BY v)`,
  );
  // With one key for row and series, the planner cannot join on the row alone.
  const cellOf = (index: string): string => `i * ${plan.series.length} + ${index}`;
  const rows = await engine.rows<[number, bigint, bigint, bigint, bigint]>(`
    SELECT p, count(*), sum(x.r * y.r), sum(x.r * x.r), sum(y.r * y.r)
    FROM (SELECT p, r, ${cellOf('b')} AS cell FROM ranks JOIN ${pairs} ON s = a) x
    JOIN (SELECT r, ${cellOf('s')} AS cell FROM ranks) y USING (cell) GROUP BY p`);
  const correlations = plan.pairs.map((): RankCorrelation => ({ coefficient: null, rows: 0 }));
  for (const [p, n, ...sums] of rows) {
    const [xy, xx, yy] = sums.map((sum) => Number(sum - n * (n + 1n) ** 2n));
    correlations[p] = { coefficient: xy / Math.sqrt(xx * yy), rows: Number(n) };
  }
  return correlations;
}

/**
 * Values of any type as floats, in the same order. Where distinct values would become equal floats, their ranks are
 * used.
 */
function orderKey({ column, summary }: ProfiledColumn, value: string): string {
  if (column.type === 'FLOAT') return `CASE WHEN isfinite(${value}) THEN ${value} END`;
  const fits = [summary.min, summary.max].every(
    (end) => end === null || Math.abs(Number(toExactInteger(end))) < SAFE_DIGITS,
  );
  return `CAST(${fits ? value : `CASE WHEN ${value} IS NOT NULL THEN rank() OVER (ORDER BY ${value}) END`} AS DOUBLE)`;
}
