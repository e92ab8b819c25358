import type { DuckDBValue } from '@duckdb/node-api';
import { type Column, isNumeric } from '#contract';
import { toCell } from '../columns/cells.js';
import type { Session } from '../engine/session.js';
import { exactNumberSql } from '../profile/exact-numbers.js';
import { bin, MIN_ROWS_PER_BIN, remainder, type ValueStats } from './bins.js';
import { type Counts, countsOf } from './paired-frequencies.js';

const MAX_QUANTILE_BINS = 10;

type Edge = [c: number, v: DuckDBValue, isCommon: boolean, n: bigint, r: bigint, cn: bigint, cr: bigint];

/** Numbers, dates and times. One sort gives both distribution functions, and so the statistic and the bins. */
export async function compareOrdered(
  session: Session,
  batch: readonly Column[],
  totals: readonly Counts[],
): Promise<ValueStats[]> {
  const stats = batch.map((): ValueStats => ({ bins: [] }));
  await session.run(`
    CREATE OR REPLACE TABLE reached AS
      SELECT c, v, n, r, CAST(sum(n) OVER upto AS BIGINT) AS cn, CAST(sum(r) OVER upto AS BIGINT) AS cr
      FROM paired WINDOW upto AS (PARTITION BY c ORDER BY v ROWS UNBOUNDED PRECEDING)`);
  const summaries = await session.rows<[number, number | null, DuckDBValue, DuckDBValue]>(`
    SELECT c, max(abs(cn / nullif(tn, 0) - cr / nullif(tr, 0))), ${meanSql(batch[0], 'n')}, ${meanSql(batch[0], 'r')}
    FROM reached JOIN totals USING (c) GROUP BY c`);
  for (const [c, ksStatistic, mean, referenceMean] of summaries)
    stats[c] = { bins: [], ksStatistic, mean: toCell(mean), referenceMean: toCell(referenceMean) };

  // A value is a bin edge when a quantile's rank falls on it. A value frequent enough to fill a bin gets its own.
  const edges = await session.rows<Edge>(`
    SELECT c, v, r > 1 AND r * parts >= tr, n, r, cn, cr
    FROM reached JOIN (
      SELECT c, tr, greatest(2, least(${MAX_QUANTILE_BINS}, tr // ${MIN_ROWS_PER_BIN})) AS parts FROM totals WHERE tr > 0
    ) USING (c)
    WHERE (cr - r) * parts // tr < least(cr * parts // tr, parts - 1) ORDER BY c, v`);
  await session.run('DROP TABLE reached');
  const lastEdges = batch.map((): DuckDBValue => null);
  for (const [c, value, isCommon, n, r, cn, cr] of edges) {
    const { bins } = stats[c];
    const own = isCommon ? [bin('VALUE', countsOf(n, r), { value: toCell(value) })] : [];
    const range = { lower: toCell(lastEdges[c]), upper: toCell(value) };
    bins.push(bin('RANGE', remainder(countsOf(cn, cr), [...bins, ...own]), range), ...own);
    lastEdges[c] = value;
  }
  stats.forEach(({ bins }, c) =>
    bins.push(bin('RANGE', remainder(totals[c], bins), { lower: toCell(lastEdges[c]) })),
  );
  return stats;
}

/** Shares are summed, not values, so that the largest doubles do not overflow. */
function meanSql(column: Column, rows: 'n' | 'r'): string {
  if (isNumeric(column.type)) return `fsum(CAST(v AS DOUBLE) * (${rows} / nullif(t${rows}, 0)))`;
  const micros = `sum(${exactNumberSql(column)} * ${rows}) // nullif(sum(${rows}), 0)`;
  const timestamp = `make_timestamp(TRY_CAST(${micros} AS BIGINT))`;
  return column.type === 'TIME' ? `CAST(${timestamp} AS TIME)` : timestamp;
}
