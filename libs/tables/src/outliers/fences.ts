import type { DuckDBValue } from '@duckdb/node-api';
import type { Column } from '#contract';
import type { Engine } from '../engine/engine.js';
import { exactNumberSql, scaleOf, toExactInteger } from '../profile/exact-numbers.js';
import { batchColumns, countFrequencies } from '../profile/frequencies.js';
import { type Moments, readMoments } from '../profile/moments.js';
import { PERCENTILES, readQuantiles } from '../profile/quantiles.js';
import { readSummaries, type Summary } from '../profile/summaries.js';
import { double, identifier } from '../sql/quoting.js';
import type { LocalTable } from '../storage/local-table.js';
import { presentSql } from './count-missing.js';

export interface FenceRule {
  method: 'IQR' | 'Z_SCORE';
  /** How many interquartile ranges or standard deviations out the fences are. */
  multiplier: number;
}

/** One column's rule, as SQL over a row. Each expression is NULL where the value is missing. */
export interface Fence {
  column: Column;
  lower: number | null;
  upper: number | null;
  isBelow: string;
  isAbove: string;
  score: string;
  /** The quartiles are equal, though the values are not. */
  hasZeroRange: boolean;
}

/**
 * Maps a column to doubles that can be compared without overflow, and without losing the last digits of long integers.
 */
interface Axis {
  sql: string;
  of(exact: number | bigint): number;
  /** The length on the axis of one unit of the column's exact numbers. */
  step: number;
  toValue(point: number): number;
}

const HUGE = 1e300;

export async function learnFences(
  engine: Engine,
  table: LocalTable,
  columns: readonly Column[],
  rule: FenceRule,
  onProgress: (fraction: number) => void,
): Promise<Fence[]> {
  const fences = new Map<Column, Fence>();
  for (const batch of batchColumns({ ...table, columns: [...columns] })) {
    await countFrequencies(engine, table, batch);
    const summaries = await readSummaries(engine, batch);
    const moments = await readMoments(engine, batch, summaries);
    const quantiles = rule.method === 'IQR' ? await readQuantiles(engine, batch) : undefined;
    batch.forEach((column, c) => {
      const quartiles = quantiles && [25, 75].map((percent) => quantiles[c][PERCENTILES.indexOf(percent)]);
      fences.set(column, fenceOf(column, summaries[c], moments[c], quartiles, rule.multiplier));
    });
    onProgress(fences.size / columns.length);
  }
  await engine.drop('frequencies');
  return columns.map((column) => fences.get(column) as Fence);
}

const exactNumberOf = (value: DuckDBValue): number | bigint =>
  typeof value === 'number' ? value : toExactInteger(value);

function fenceOf(
  column: Column,
  summary: Summary,
  { scaled }: Moments,
  quartiles: DuckDBValue[] | undefined,
  multiplier: number,
): Fence {
  if (summary.finiteCount === 0) return withoutFiniteValues(column);
  const anchors = quartiles?.map(exactNumberOf) ?? [scaled?.centre ?? exactNumberOf(summary.min)];
  const axis =
    typeof anchors[0] === 'number'
      ? floatAxis(column, summary)
      : exactAxis(column, anchors[0], scaleOf(summary.min));
  const unit = (scaled?.unit ?? 0) * axis.step;
  const stddev = (scaled?.spread ?? 0) * unit;
  const mean = axis.of(anchors[0]) + (scaled?.offset ?? 0) * unit;
  const [low, high] = quartiles ? anchors.map((anchor) => axis.of(anchor)) : [mean, mean];
  const spread = quartiles ? high - low : stddev;
  const limits = [low - multiplier * spread, high + multiplier * spread];
  const [lower, upper] = limits
    .map((limit) => axis.toValue(limit))
    .map((value) => (Number.isFinite(value) ? value : null));

  const beyond = `greatest(${double(low)} - ${axis.sql}, ${axis.sql} - ${double(high)})`;
  // With no spread, any other value is an outlier. Standard deviations still rank them.
  const outside =
    spread > 0
      ? `${beyond} / ${double(spread)}`
      : `${double(multiplier)} + ${beyond} / ${double(stddev || 1)}`;
  return {
    column,
    lower,
    upper,
    isBelow: `(${axis.sql} < ${double(Math.max(limits[0], -Number.MAX_VALUE))})`,
    isAbove: `(${axis.sql} > ${double(Math.min(limits[1], Number.MAX_VALUE))})`,
    score: `CASE WHEN ${beyond} > 0 THEN ${outside} WHEN ${axis.sql} IS NOT NULL THEN ${double(0)} END`,
    hasZeroRange: spread === 0 && stddev > 0,
  };
}

function withoutFiniteValues(column: Column): Fence {
  const value = presentSql(column);
  return {
    column,
    lower: null,
    upper: null,
    isBelow: `(${value} < 0)`,
    isAbove: `(${value} > 0)`,
    score: `abs(CAST(${value} AS DOUBLE))`,
    hasZeroRange: false,
  };
}

function floatAxis(column: Column, { min, max }: Summary): Axis {
  const step = Math.max(-(min as number), max as number) > HUGE ? 1 / 4 : 1;
  return {
    sql: `(${presentSql(column)} * ${double(step)})`,
    of: (exact) => Number(exact) * step,
    step,
    toValue: (point) => point / step,
  };
}

function exactAxis(column: Column, origin: bigint, scale: number): Axis {
  const digits = exactNumberSql(column, identifier(column.name));
  const exact = `CAST(try(${digits} - CAST('${origin}' AS HUGEINT)) AS DOUBLE)`;
  return {
    sql: `coalesce(${exact}, CAST(${digits} AS DOUBLE) - ${double(Number(origin))})`,
    of: (other) => Number(BigInt(other) - origin),
    step: 1,
    toValue: (point) => (Number(origin) + point) / 10 ** scale,
  };
}
