import type { Column } from '#contract';
import type { Session } from '../engine/session.js';
import { countFrequencies, isFiniteSql } from '../profile/frequencies.js';
import type { LocalTable } from '../storage/local-table.js';

/** A row count in the table, and the matching one in the reference. */
export interface Counts {
  count: number;
  referenceCount: number;
}

/**
 * Creates the table `paired (c, v, n, r)`: column `c` of the batch has the value `v` in `n` rows of the table and in
 * `r` of the reference. `totals (c, tn, tr)` has their sums, which are also returned.
 */
export async function countPairedFrequencies(
  session: Session,
  table: LocalTable,
  reference: LocalTable,
  batch: readonly Column[],
): Promise<Counts[]> {
  await countFrequencies(session, reference, batch);
  await session.run('ALTER TABLE frequencies RENAME TO reference_frequencies');
  await countFrequencies(session, table, batch);
  await session.run(`
    CREATE OR REPLACE TABLE paired AS
      SELECT c, v, max(n) AS n, max(r) AS r
      FROM (SELECT c, v, n, 0 AS r FROM frequencies UNION ALL SELECT c, v, 0, n FROM reference_frequencies)
      WHERE ${isFiniteSql(batch[0])} GROUP BY c, v;
    DROP TABLE frequencies;
    DROP TABLE reference_frequencies`);
  return countTotals(session, batch);
}

/** Creates `totals` from `paired` as it now is. */
export async function countTotals(session: Session, batch: readonly Column[]): Promise<Counts[]> {
  await session.run(`
    CREATE OR REPLACE TABLE totals AS
      SELECT c, CAST(sum(n) AS BIGINT) AS tn, CAST(sum(r) AS BIGINT) AS tr FROM paired GROUP BY c`);
  const totals = batch.map((): Counts => ({ count: 0, referenceCount: 0 }));
  for (const [c, n, r] of await session.rows<[number, bigint, bigint]>('SELECT c, tn, tr FROM totals'))
    totals[c] = countsOf(n, r);
  return totals;
}

export const countsOf = (n: bigint, r: bigint): Counts => ({ count: Number(n), referenceCount: Number(r) });
