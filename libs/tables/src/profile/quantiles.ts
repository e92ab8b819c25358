import type { DuckDBValue } from '@duckdb/node-api';
import type { Column } from '#contract';
import type { Engine } from '../engine/engine.js';
import { isFiniteSql } from './frequencies.js';

export const PERCENTILES = [1, 5, 25, 50, 75, 95, 99];

/** For each column, the values at rank ceil(p·n). Whole percents keep that rank free of rounding. */
export async function readQuantiles(engine: Engine, batch: readonly Column[]): Promise<DuckDBValue[][]> {
  const values = PERCENTILES.map((percent) => `min(v) FILTER (reached * 100 >= total * ${percent})`);
  const rows = await engine.rows<[number, ...DuckDBValue[]]>(`
    WITH ordinary AS NOT MATERIALIZED (SELECT * FROM frequencies WHERE ${isFiniteSql(batch[0])})
    SELECT c, ${values.join(', ')}
    FROM (SELECT c, v, CAST(sum(n) OVER (PARTITION BY c ORDER BY v ROWS UNBOUNDED PRECEDING) AS BIGINT) AS reached FROM ordinary)
    JOIN (SELECT c, CAST(sum(n) AS BIGINT) AS total FROM ordinary GROUP BY c) USING (c)
    GROUP BY c`);
  const quantiles = batch.map((): DuckDBValue[] => []);
  for (const [c, ...found] of rows) quantiles[c] = found;
  return quantiles;
}
