import type { DuckDBValue } from '@duckdb/node-api';
import type { Column, ColumnProfile, OutlierCount } from '#contract';
import type { Engine } from '../engine/engine.js';
import { exactNumberSql, exactNumberType, floorDivide, scaleOf, toExactInteger } from './exact-numbers.js';
import { isFiniteSql } from './frequencies.js';
import type { Moments } from './moments.js';
import { parameterTable } from './parameter-table.js';
import { PERCENTILES } from './quantiles.js';
import type { Summary } from './summaries.js';

export type Outliers = Pick<ColumnProfile, 'iqrOutliers' | 'zScoreOutliers'>;

interface Fences {
  shown: number[];
  /** The smallest and largest exact numbers inside the fences. */
  limits: (number | bigint)[];
}

const Z_SCORE = 3;
// No value has more digits, and every engine's widest integer holds it.
const MAX_EXACT_INTEGER = 10n ** 38n - 1n;

export async function readOutliers(
  engine: Engine,
  batch: readonly Column[],
  summaries: readonly Summary[],
  moments: readonly Moments[],
  quantiles: readonly DuckDBValue[][],
): Promise<Outliers[]> {
  const fences = summaries.map(({ finiteCount, min }, c) => ({
    iqr: finiteCount > 0 ? iqrFences(quantiles[c]) : undefined,
    z: zScoreFences(moments[c], scaleOf(min)),
  }));
  const type = exactNumberType(batch[0]);
  const limits = parameterTable(
    { c: 'INTEGER', iqr_low: type, iqr_high: type, z_low: type, z_high: type },
    fences.flatMap(({ iqr, z }, c) => (iqr ? [[c, ...iqr.limits, ...(z ?? iqr).limits]] : [])),
  );
  const tests = ['x < iqr_low', 'x > iqr_high', 'x < z_low', 'x > z_high'];
  const rows = await engine.rows<[number, ...bigint[]]>(`
    SELECT c, ${tests.map((test) => `sum(CASE WHEN ${test} THEN n ELSE 0 END)`).join(', ')}
    FROM (SELECT c, n, ${exactNumberSql(batch[0])} AS x FROM frequencies WHERE ${isFiniteSql(batch[0])}) JOIN ${limits} USING (c)
    GROUP BY c`);
  const outliers = batch.map((): Outliers => ({ iqrOutliers: null, zScoreOutliers: null }));
  for (const [c, ...counts] of rows) {
    outliers[c] = {
      iqrOutliers: report(fences[c].iqr, counts),
      zScoreOutliers: report(fences[c].z, counts.slice(2)),
    };
  }
  return outliers;
}

function report(fences: Fences | undefined, [below, above]: bigint[]): OutlierCount | null {
  if (!fences) return null;
  const [lowerFence, upperFence] = fences.shown.map((fence) => (Number.isFinite(fence) ? fence : null));
  return { lowerFence, upperFence, below: Number(below), above: Number(above) };
}

function iqrFences(quantiles: readonly DuckDBValue[]): Fences {
  const quartiles = [25, 75].map((percent) => quantiles[PERCENTILES.indexOf(percent)]);
  if (typeof quartiles[0] === 'number') {
    // Large values are halved first, since 1.5 × IQR may overflow where the fence does not.
    const unit = quartiles.some((quartile) => Math.abs(quartile as number) > 1) ? 2 : 1;
    const [q1, q3] = quartiles.map((quartile) => (quartile as number) / unit);
    const shown = [(q1 - 1.5 * (q3 - q1)) * unit, (q3 + 1.5 * (q3 - q1)) * unit];
    return { shown, limits: shown };
  }
  const [q1, q3] = quartiles.map(toExactInteger);
  const doubled = [5n * q1 - 3n * q3, 5n * q3 - 3n * q1];
  return {
    shown: doubled.map((fence) => Number(fence) / 2 / 10 ** scaleOf(quartiles[0])),
    limits: [-floorDivide(-doubled[0], 2n), floorDivide(doubled[1], 2n)].map(clampExact),
  };
}

function zScoreFences({ scaled }: Moments, scale: number): Fences | undefined {
  if (!scaled) return undefined;
  const { centre, offset, spread, unit } = scaled;
  const distances = [offset - Z_SCORE * spread, offset + Z_SCORE * spread];
  const shown = distances.map((distance) => ((Number(centre) / unit + distance) * unit) / 10 ** scale);
  if (typeof centre === 'number') return { shown, limits: shown };
  const steps = [Math.ceil(distances[0] * unit), Math.floor(distances[1] * unit)];
  return { shown, limits: steps.map((step) => clampExact(centre + BigInt(step))) };
}

function clampExact(value: bigint): bigint {
  if (value > MAX_EXACT_INTEGER) return MAX_EXACT_INTEGER;
  return value < -MAX_EXACT_INTEGER ? -MAX_EXACT_INTEGER : value;
}
