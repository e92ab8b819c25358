import type { DuckDBValue } from '@duckdb/node-api';
import type { Column, DriftBin } from '#contract';
import { toCell } from '../columns/cells.js';
import type { Session } from '../engine/session.js';
import { parameterTable } from '../profile/parameter-table.js';
import { bin, MIN_ROWS_PER_BIN, remainder } from './bins.js';
import { findTurnover, hasCategories } from './category-turnover.js';
import { MAX_CATEGORY_BINS, shownSql } from './compare-categories.js';
import { compareOrdered } from './compare-ordered.js';
import { describeShift, showCell } from './describe-shift.js';
import { type Finding, percent } from './findings.js';
import { kindOf } from './pair-columns.js';
import { type Counts, countsOf, countTotals } from './paired-frequencies.js';
import { gTestPValue, stabilityIndex } from './stability.js';

const DOMINANT_SHARE = 0.2;
const MAX_MINORITY_SHARE = 0.5;
// A few new categories in a small part of the rows are no drift.
const MIN_TURNOVER = 0.2;

const sumOf = ({ count, referenceCount }: Counts): number => count + referenceCount;

/**
 * Compares what is left of a sparse column without its dominant and missing values, which would fill the bins.
 * Those are chosen on both tables together, so the choice favours neither. It leaves only the rest in `paired`.
 */
export async function compareMinorities(
  session: Session,
  batch: readonly Column[],
  totals: readonly Counts[],
  rows: Counts,
): Promise<Finding[][]> {
  const dominantRows = Math.ceil(DOMINANT_SHARE * sumOf(rows));
  const dominant = batch.map((): DriftBin[] => []);
  for (const [c, value, n, r] of await session.rows<[number, DuckDBValue, bigint, bigint]>(
    `SELECT c, ${shownSql(batch[0])}, n, r FROM paired WHERE n + r >= ${dominantRows} ORDER BY c, v`,
  ))
    dominant[c].push(bin('VALUE', countsOf(n, r), { value: toCell(value) }));
  const sparse = batch.flatMap((_column, c) => {
    const rest = remainder(totals[c], dominant[c]);
    return rest.count > 0 && rest.referenceCount > 0 && sumOf(rest) <= MAX_MINORITY_SHARE * sumOf(rows)
      ? [c]
      : [];
  });
  const findings = batch.map((): Finding[] => []);
  if (sparse.length === 0) return findings;

  await session.run(`
    CREATE OR REPLACE TABLE paired AS SELECT * FROM paired
    WHERE n + r < ${dominantRows} AND c IN ${parameterTable(
      { c: 'INTEGER' },
      sparse.map((c) => [c]),
    )}`);
  const rest = await countTotals(session, batch);
  const turnover = hasCategories(batch[0])
    ? await findTurnover(session, batch, rest, MIN_TURNOVER)
    : undefined;
  const ordered =
    kindOf(batch[0].type) === 'CATEGORICAL' ? undefined : await compareOrdered(session, batch, rest);
  const binsOf = ordered?.map(({ bins }) => bins) ?? (await pooledBins(session, batch, rest));
  for (const c of sparse) {
    const bins = binsOf[c].filter((one) => sumOf(one) > 0);
    const values = dominant[c].map(({ value }) => showCell(value));
    if (sumOf(totals[c]) < sumOf(rows)) values.push('missing');
    const among = `Among the ${percent(rest[c].count / rows.count)} of rows that are not ${values.join(' or ')}`;
    const shift = {
      message: `${describeShift(bins, rest[c])}.`,
      psi: stabilityIndex(bins, rest[c]),
      pValue: ordered ? ksPValue(ordered[c].ksStatistic ?? 0, rest[c]) : await gTestPValue(bins, rest[c]),
    };
    findings[c] = [shift, ...(turnover?.[c] ?? [])].map((finding) => ({
      ...finding,
      code: 'MINORITY_VALUES',
      message: `${among}, ${finding.message}`,
    }));
  }
  return findings;
}

/** Smirnov's tail, which errs on the high side for few rows and for ties, where a G-test would err on the low. */
const ksPValue = (statistic: number, rows: Counts): number =>
  Math.min(1, 2 * Math.exp((-2 * statistic ** 2 * rows.count * rows.referenceCount) / sumOf(rows)));

/** The categories that are frequent enough for a G-test in both tables together. */
async function pooledBins(
  session: Session,
  batch: readonly Column[],
  totals: readonly Counts[],
): Promise<DriftBin[][]> {
  const bins = batch.map((): DriftBin[] => []);
  for (const [c, value, n, r] of await session.rows<[number, DuckDBValue, bigint, bigint]>(`
    SELECT c, ${shownSql(batch[0])}, n, r FROM paired JOIN totals USING (c)
    WHERE (n + r) * (least(tn, tr) / (tn + tr)) >= ${MIN_ROWS_PER_BIN}
    QUALIFY row_number() OVER (PARTITION BY c ORDER BY n + r DESC, v) <= ${MAX_CATEGORY_BINS} ORDER BY c, v`))
    bins[c].push(bin('VALUE', countsOf(n, r), { value: toCell(value) }));
  return bins.map((own, c) => [...own, bin('OTHER', remainder(totals[c], own))]);
}
