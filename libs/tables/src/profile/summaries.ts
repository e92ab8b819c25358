import type { DuckDBValue } from '@duckdb/node-api';
import { type Column, isNumeric, type Lengths } from '#contract';
import type { Engine } from '../engine/engine.js';
import { isOrdinary } from './frequencies.js';
import { shorten } from './top-values.js';

export interface Extent {
  count: number;
  distinct: number;
  /** Values that are neither missing, NaN nor infinite. */
  ordinary: number;
  min: DuckDBValue;
  max: DuckDBValue;
  isShortened: boolean;
  zeros: number;
  negatives: number;
  lengths: Lengths | null;
}

const EMPTY: Extent = {
  count: 0,
  distinct: 0,
  ordinary: 0,
  min: null,
  max: null,
  isShortened: false,
  zeros: 0,
  negatives: 0,
  lengths: null,
};

export async function readExtents(engine: Engine, batch: readonly Column[]): Promise<Extent[]> {
  const [column] = batch;
  const ordinary = `FILTER (${isOrdinary(column)})`;
  const ends = [`min(v) ${ordinary}`, `max(v) ${ordinary}`];
  const range =
    column.type === 'LIST'
      ? 'NULL, NULL, false'
      : `${ends.map((end) => shorten(column, end)).join(', ')}, ${ends.map((end) => `${shorten(column, end)} <> ${end}`).join(' OR ')}`;
  const signs = isNumeric(column.type)
    ? `sum(n) FILTER (v = 0), sum(n) FILTER (v < 0 AND ${isOrdinary(column)})`
    : '0, 0';
  const hasLength = column.type === 'STRING' || column.type === 'LIST';
  const length = column.type === 'LIST' ? 'len(v)' : 'length(v)';
  const lengths = hasLength ? `min(${length}), max(${length}), sum(${length} * n)` : 'NULL, NULL, NULL';
  const rows = await engine.rows<[number, ...DuckDBValue[]]>(
    `SELECT c, ${range}, sum(n), count(*), sum(n) ${ordinary}, ${signs}, ${lengths} FROM frequencies GROUP BY c`,
  );
  const extents = batch.map(() => EMPTY);
  for (const [c, min, max, isShortened, ...counts] of rows) {
    const [count, distinct, ordinaryCount, zeros, negatives, shortest, longest, total] = counts.map(Number);
    extents[c] = {
      count,
      distinct,
      ordinary: ordinaryCount,
      min,
      max,
      isShortened: isShortened === true,
      zeros,
      negatives,
      lengths: hasLength ? { min: shortest, max: longest, mean: total / count } : null,
    };
  }
  return extents;
}
