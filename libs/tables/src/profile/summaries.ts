import type { DuckDBValue } from '@duckdb/node-api';
import { type Column, isNumeric, type Lengths } from '#contract';
import type { Engine } from '../engine/engine.js';
import { isFiniteSql } from './frequencies.js';
import { shorten } from './top-values.js';

export interface Summary {
  count: number;
  distinct: number;
  /** The number of values that are not missing, NaN or infinite. */
  finiteCount: number;
  min: DuckDBValue;
  max: DuckDBValue;
  isShortened: boolean;
  zeros: number;
  negatives: number;
  lengths: Lengths | null;
}

const EMPTY: Summary = {
  count: 0,
  distinct: 0,
  finiteCount: 0,
  min: null,
  max: null,
  isShortened: false,
  zeros: 0,
  negatives: 0,
  lengths: null,
};

export async function readSummaries(engine: Engine, batch: readonly Column[]): Promise<Summary[]> {
  const [column] = batch;
  const finiteFilter = `FILTER (${isFiniteSql(column)})`;
  const ends = [`min(v) ${finiteFilter}`, `max(v) ${finiteFilter}`];
  const range =
    column.type === 'LIST'
      ? 'NULL, NULL, false'
      : `${ends.map((end) => shorten(column, end)).join(', ')}, ${ends.map((end) => `${shorten(column, end)} <> ${end}`).join(' OR ')}`;
  const signs = isNumeric(column.type)
    ? `sum(n) FILTER (v = 0), sum(n) FILTER (v < 0 AND ${isFiniteSql(column)})`
    : '0, 0';
  const hasLength = column.type === 'STRING' || column.type === 'LIST';
  const length = column.type === 'LIST' ? 'len(v)' : 'length(v)';
  const lengths = hasLength ? `min(${length}), max(${length}), sum(${length} * n)` : 'NULL, NULL, NULL';
  const rows = await engine.rows<[number, ...DuckDBValue[]]>(
    `SELECT c, ${range}, sum(n), count(*), sum(n) ${finiteFilter}, ${signs}, ${lengths} FROM frequencies GROUP BY c`,
  );
  const summaries = batch.map(() => EMPTY);
  for (const [c, min, max, isShortened, ...counts] of rows) {
    const [count, distinct, finiteCount, zeros, negatives, shortest, longest, total] = counts.map(Number);
    summaries[c] = {
      count,
      distinct,
      finiteCount,
      min,
      max,
      isShortened: isShortened === true,
      zeros,
      negatives,
      lengths: hasLength ? { min: shortest, max: longest, mean: total / count } : null,
    };
  }
  return summaries;
}
