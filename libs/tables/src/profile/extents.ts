import type { DuckDBValue } from '@duckdb/node-api';
import type { Column } from '#contract';
import type { Session } from '../session.js';
import { isOrdinary } from './frequencies.js';

export interface Extent {
  count: number;
  distinct: number;
  /** Values that are neither missing, NaN nor infinite. */
  ordinary: number;
  min: DuckDBValue;
  max: DuckDBValue;
}

export async function readExtents(session: Session, batch: readonly Column[]): Promise<Extent[]> {
  const ordinary = `FILTER (${isOrdinary(batch[0])})`;
  const range = batch[0].type === 'LIST' ? 'NULL, NULL' : `min(v) ${ordinary}, max(v) ${ordinary}`;
  const rows = await session.rows<[number, bigint, bigint, bigint | null, DuckDBValue, DuckDBValue]>(
    `SELECT c, sum(n), count(*), sum(n) ${ordinary}, ${range} FROM frequencies GROUP BY c`,
  );
  const extents = batch.map((): Extent => ({ count: 0, distinct: 0, ordinary: 0, min: null, max: null }));
  for (const [c, count, distinct, ordinaryCount, min, max] of rows) {
    extents[c] = {
      count: Number(count),
      distinct: Number(distinct),
      ordinary: Number(ordinaryCount),
      min,
      max,
    };
  }
  return extents;
}
