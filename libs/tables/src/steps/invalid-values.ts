import { type Column, quote } from '#contract';
import { literal } from '../sql/quoting.js';
import type { Relation } from './relation.js';
import type { StepContext } from './step-context.js';

/** SQL that fails the job, naming the step, the column and the value. */
export function failureSql(context: StepContext, column: Column, value: string, problem: string): string {
  const opening = literal(`${context.path}: column ${quote(column.name)} has `);
  return `error(${opening} || to_json(left(CAST(${value} AS VARCHAR), 80)) || ${literal(`, ${problem}`)})`;
}

export const OR_USE_NULL = 'To make such values missing, set onError to NULL.';

/** Reports how many values were invalid. `counts` has, for each column, SQL for that number in one row. */
export async function reportInvalid(
  context: StepContext,
  input: Relation,
  counts: readonly string[],
): Promise<void> {
  const totals = await context.measure(
    input,
    counts.map((count) => `sum(CAST(${count} AS INTEGER))`),
  );
  context.report.unfitValueCount = totals.reduce((sum, total) => sum + total, 0);
}
