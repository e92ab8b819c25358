import { AssayError, type ColumnDrift, type DriftReason, type DriftResult } from '#contract';
import { rowCountOf } from '#manifest';
import type { Session } from '../engine/session.js';
import { batchColumns } from '../profile/frequencies.js';
import type { Progress } from '../progress.js';
import type { LocalTable } from '../storage/local-table.js';
import { bin, remainder, type ValueStats } from './bins.js';
import { findTurnover, hasCategories } from './category-turnover.js';
import { compareCategories } from './compare-categories.js';
import { compareOrdered } from './compare-ordered.js';
import { describeShift } from './describe-shift.js';
import type { Finding } from './findings.js';
import { compareMinorities } from './minority-values.js';
import { kindOf, pairColumns } from './pair-columns.js';
import { countPairedFrequencies, type Counts } from './paired-frequencies.js';
import { gTestPValue, stabilityIndex } from './stability.js';

// For the whole table. It is divided by the number of compared columns (the Bonferroni correction).
const SIGNIFICANCE_LEVEL = 0.01;
// For the tests of what the bins cannot show. It is stricter, so that they add almost no false alarms.
const DETAIL_SIGNIFICANCE_LEVEL = 0.001;

export interface DriftRequest {
  table: LocalTable;
  reference: LocalTable;
  /** By default, every column of either. */
  columns: readonly string[] | undefined;
  threshold: number;
}

export async function measureDrift(
  session: Session,
  { table, reference, columns: names, threshold }: DriftRequest,
  onProgress?: Progress,
): Promise<DriftResult> {
  const pairs = pairColumns(table.columns, reference.columns, names);
  const rows: Counts = { count: rowCountOf(table), referenceCount: rowCountOf(reference) };
  if (rows.count === 0 || rows.referenceCount === 0) {
    const empty = rows.count === 0 ? 'dataset' : 'reference';
    throw new AssayError('TOO_FEW_ROWS', `The ${empty} has no rows to compare. Choose one that has.`);
  }
  const compared = pairs.flatMap(({ report, common }) =>
    common ? [{ name: report.name, type: common }] : [],
  );
  const isDrift = ({ psi, pValue }: { psi: number; pValue: number }, level: number): boolean =>
    psi >= threshold && pValue < level / compared.length;
  const isDetailDrift = (finding: Finding): boolean => isDrift(finding, DETAIL_SIGNIFICANCE_LEVEL);
  const measured = new Map<string, Partial<ColumnDrift>>();
  for (const batch of batchColumns({ columns: compared, ranges: [...table.ranges, ...reference.ranges] })) {
    const totals = await countPairedFrequencies(session, table, reference, batch);
    const stats = await (kindOf(batch[0].type) === 'CATEGORICAL'
      ? compareCategories(session, batch, totals, rows.count)
      : compareOrdered(session, batch, totals));
    const turnover = hasCategories(batch[0]) ? await findTurnover(session, batch, totals) : undefined;
    const minorities = await compareMinorities(session, batch, totals, rows);
    for (const [c, { name, type }] of batch.entries()) {
      const found = await withMissing(stats[c], rows);
      const { psi, pValue, bins } = found;
      const message = `Its distribution changed: ${describeShift(bins, rows)} of the rows.`;
      const reasons: DriftReason[] = isDrift(found, SIGNIFICANCE_LEVEL)
        ? [{ code: 'DISTRIBUTION', message, psi, pValue }]
        : [];
      // Numbers that have moved are new too, and a change in all the rows is one in their minority too.
      if (reasons.length === 0 || type === 'STRING')
        reasons.push(...(turnover?.[c] ?? []).filter(isDetailDrift));
      if (reasons.length === 0) reasons.push(...minorities[c].filter(isDetailDrift));
      measured.set(name, { ...found, drifted: reasons.length > 0, reasons });
    }
    onProgress?.(measured.size / compared.length);
  }
  const columns = pairs.map(({ report }) => ({ ...report, ...measured.get(report.name) }));
  return {
    rowCount: rows.count,
    referenceRowCount: rows.referenceCount,
    threshold,
    driftedColumns: columns.filter(({ drifted }) => drifted).map(({ name }) => name),
    columns,
  };
}

async function withMissing(
  stats: ValueStats,
  rows: Counts,
): Promise<ValueStats & { psi: number; pValue: number }> {
  const missing = bin('MISSING', remainder(rows, stats.bins));
  const bins = [...stats.bins, missing].filter(({ count, referenceCount }) => count + referenceCount > 0);
  return {
    ...stats,
    bins,
    missingShare: missing.count / rows.count,
    referenceMissingShare: missing.referenceCount / rows.referenceCount,
    psi: stabilityIndex(bins, rows),
    pValue: await gTestPValue(bins, rows),
  };
}
