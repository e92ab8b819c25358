import { AssayError, checkOutliers, type Column, type Step } from '#contract';
import { type Condition, namesOf, type Need, PREVIEW_ROWS } from '#manifest';
import type { Session } from '../engine/session.js';
import { chooseColumns, chooseTargets } from '../steps/choose-columns.js';
import type { StepRequest } from '../steps/index.js';
import { hasSourceRows, type Relation, relationOf } from '../steps/relation.js';
import { ColumnsUnknownYet } from '../steps/step-context.js';
import { StepRun } from '../steps/step-run.js';
import { renamed } from './condition.js';
import { needOfFilter } from './of-filter.js';

/** What steps read of their table. If they may share its files, the columns that they only pass on are not read. */
export async function needOfSteps(
  session: Session,
  { table, steps, inputs }: StepRequest,
  mayShare: boolean,
): Promise<Need> {
  const run = new StepRun(session, inputs, { hasData: false, counts: false });
  const aggregates = steps.some((step) => step.aggregate ?? step.pivot);
  const read = new Set<string>();
  const markRead = ({ source }: Relation, names: readonly string[]): void => {
    for (const origin of names.flatMap((name) => source.origins.get(name) ?? [])) read.add(origin);
  };
  const markWritten = (stored: Relation): void =>
    markRead(stored, mayShare && !aggregates && hasSourceRows(stored) ? [] : namesOf(stored.columns));
  // The counts in the reports are of all rows, so only a filter that comes first can leave ranges out.
  const filterAt = steps.findIndex((step) => !(step.select ?? step.drop ?? step.rename));
  let where: Condition | undefined;
  let relation = relationOf(table);
  try {
    for (const [index, step] of steps.entries()) {
      if (relation.needsMaterializing || step.outliers) markWritten(relation);
      const text = step.filter?.where ?? step.derive?.expression;
      const need = text === undefined ? undefined : await needOfFilter(session, text, relation.columns);
      markRead(relation, need?.columns ?? columnsReadBy(step, relation.columns));
      if (need && step.filter && index === filterAt) where = renamed(need.where, relation.source.origins);
      relation = await run.apply(relation, [step]);
    }
  } catch (error) {
    if (error instanceof ColumnsUnknownYet) return { columns: [...read], where, aggregates };
    // The task itself reports it, under the right step.
    if (error instanceof AssayError && !error.isRetryable) return {};
    throw error;
  }
  markWritten(relation);
  const preview = { columns: [...relation.source.origins.values()], rowCount: PREVIEW_ROWS };
  return { columns: [...read], where, aggregates, preview };
}

/** The columns whose values a step looks at. A step that is not named here is taken to look at all. */
function columnsReadBy(step: Step, columns: readonly Column[]): string[] {
  const { sort, aggregate, pivot, outliers, dropMissing } = step;
  if (step.select ?? step.drop ?? step.rename ?? step.limit ?? step.sample) return [];
  if (sort) return sort.by.map(({ column }) => column);
  if (aggregate) return [...aggregate.groupBy, ...aggregate.metrics.flatMap(({ column }) => column ?? [])];
  if (pivot) return [...pivot.groupBy, pivot.column, pivot.metric.column ?? pivot.column];
  if (outliers?.action === 'FLAG') return namesOf(checkOutliers(outliers, columns));
  if (dropMissing?.columns) return namesOf(chooseColumns(columns, dropMissing.columns));
  const targeted =
    step.cast ??
    step.fillMissing ??
    step.split ??
    step.explode ??
    step.parseDuration ??
    step.bucketize ??
    step.indexStrings ??
    step.decode;
  if (!targeted) return namesOf(columns);
  return [...namesOf(chooseTargets(columns, targeted)), ...(step.fillMissing?.groupBy ?? [])];
}
