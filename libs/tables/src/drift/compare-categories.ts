import type { DuckDBValue } from '@duckdb/node-api';
import type { Column, TopValue } from '#contract';
import { toCell } from '../columns/cells.js';
import type { Session } from '../engine/session.js';
import { bin, MIN_ROWS_PER_BIN, remainder, type ValueStats } from './bins.js';
import { type Counts, countsOf } from './paired-frequencies.js';

export const MAX_CATEGORY_BINS = 20;
const MAX_EXAMPLES = 5;
const MAX_SHOWN_LENGTH = 200;

export const shownSql = ({ type }: Column): string =>
  type === 'STRING' ? `left(v, ${MAX_SHOWN_LENGTH})` : 'v';

/** Text and booleans: the reference's most frequent values, and the values that it lacks. */
export async function compareCategories(
  session: Session,
  batch: readonly Column[],
  totals: readonly Counts[],
  rowCount: number,
): Promise<ValueStats[]> {
  const stats = batch.map(() => ({
    bins: [] as ValueStats['bins'],
    unseenShare: 0,
    unseenExamples: [] as TopValue[],
  }));
  const shown = shownSql(batch[0]);
  const top = (
    side: 'n' | 'r',
    where: string,
    limit: number,
  ): Promise<[number, DuckDBValue, bigint, bigint][]> =>
    session.rows(`
      SELECT c, ${shown}, n, r FROM paired WHERE ${where}
      QUALIFY row_number() OVER (PARTITION BY c ORDER BY ${side} DESC, v) <= ${limit} ORDER BY c, ${side} DESC, v`);

  for (const [c, value, n, r] of await top('r', `r >= ${MIN_ROWS_PER_BIN}`, MAX_CATEGORY_BINS))
    stats[c].bins.push(bin('VALUE', countsOf(n, r), { value: toCell(value) }));
  stats.forEach(({ bins }, c) => bins.push(bin('OTHER', remainder(totals[c], bins))));

  for (const [c, value, n] of await top('n', 'r = 0', MAX_EXAMPLES))
    stats[c].unseenExamples.push({ value: toCell(value), count: Number(n) });
  for (const [c, n] of await session.rows<[number, bigint]>(
    'SELECT c, sum(n) FROM paired WHERE r = 0 GROUP BY c',
  ))
    stats[c].unseenShare = Number(n) / rowCount;
  return stats;
}
