import type { TableResult, Warning } from '#contract';
import * as tables from '#tables';
import { type StepWork, withSteps } from '../step-session.js';
import type { TaskContext } from '../task-context.js';

export interface TableOutput {
  table: tables.LocalTable;
  result: TableResult;
  warnings: Warning[];
  isDeterministic: boolean;
}

export function checkSteps(work: StepWork, context: TaskContext): Promise<void> {
  return withSteps(work, context, tables.checkSteps);
}

export function transform(work: StepWork, context: TaskContext): Promise<TableOutput> {
  return withSteps(work, context, async (session, request) => {
    const { table, reports, warnings, isDeterministic } = await tables.runSteps(session, request, {
      counts: true,
      onProgress: context.onProgress,
    });
    return {
      table,
      result: { ...(await tables.preview(session, table)), steps: reports },
      warnings,
      isDeterministic,
    };
  });
}

/** The first rows of a result that is not kept. */
export function showSteps(
  { limit, ...work }: StepWork & { limit: number },
  context: TaskContext,
): Promise<TableResult> {
  return withSteps(work, context, async (session, request) => {
    const { table } = await tables.runSteps(session, request, { counts: false });
    return tables.preview(session, table, limit);
  });
}
