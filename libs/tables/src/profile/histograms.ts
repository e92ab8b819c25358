import type { Column, Histogram } from '#contract';
import { toCell } from '../columns/cells.js';
import type { Engine } from '../engine/engine.js';
import { type Bins, chooseBins } from './bins.js';
import { exactNumberSql, exactNumberType } from './exact-numbers.js';
import { isFiniteSql } from './frequencies.js';
import { parameterTable } from './parameter-table.js';
import type { Summary } from './summaries.js';

/** Arithmetic finds a value's nearest edge, and an exact comparison with that edge picks the bin. */
export async function readHistograms(
  engine: Engine,
  batch: readonly Column[],
  summaries: readonly Summary[],
  maxBins: number,
): Promise<(Histogram | null)[]> {
  const bins = summaries.map(({ min, max, finiteCount }) =>
    finiteCount > 0 ? chooseBins(min, max, maxBins) : null,
  );
  const histograms = bins.map(
    (some) => some && { edges: some.values.map(toCell), counts: some.edges.slice(1).map(() => 0) },
  );
  const type = exactNumberType(batch[0]);
  const scales = parameterTable(
    { c: 'INTEGER', origin: type, origin_at: 'INTEGER', width: 'DOUBLE' },
    bins.flatMap((some, c) => (some ? [[c, ...originOf(some), some.width]] : [])),
  );
  const edges = parameterTable(
    { c: 'INTEGER', nearest: 'INTEGER', edge: type },
    bins.flatMap((some, c) => some?.edges.map((edge, at) => [c, at, edge]) ?? []),
  );
  const rows = await engine.rows<[number, number, bigint]>(`
    SELECT c, nearest - CAST(x < edge AS INTEGER) AS bin, sum(n) FROM (
      SELECT c, n, x, origin_at + TRY_CAST(CAST(x - origin AS DOUBLE) / width AS INTEGER) AS nearest
      FROM (SELECT c, n, ${exactNumberSql(batch[0])} AS x FROM frequencies WHERE ${isFiniteSql(batch[0])}) JOIN ${scales} USING (c))
    JOIN ${edges} USING (c, nearest) GROUP BY c, bin`);
  for (const [c, bin, count] of rows) {
    const counts = histograms[c]?.counts ?? [];
    counts[Math.min(bin, counts.length - 1)] += Number(count);
  }
  return histograms;
}

/** The edge nearest to zero, from which no distance overflows, and its index. */
function originOf({ edges }: Bins): [number | bigint, number] {
  const index = edges.findIndex((edge) => edge >= 0);
  const at = index < 0 ? edges.length - 1 : index;
  return [edges[at], at];
}
