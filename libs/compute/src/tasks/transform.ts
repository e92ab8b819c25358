import type { Step, TableResult, Warning } from '#contract';
import * as tables from '#tables';
import type { TaskContext } from '../task-context.js';

/** Steps, with what they refer to. For a check, the tables have no parts and there are no code books. */
export interface StepWork {
  table: tables.LocalTable;
  steps: Step[];
  tables: tables.StepInputs['tables'];
  codeBooks: [ref: string, files: tables.ReadRequest['files']][];
}

export interface TableOutput {
  table: tables.LocalTable;
  result: TableResult;
  warnings: Warning[];
  isDeterministic: boolean;
}

function withSteps<T>(
  work: StepWork,
  context: TaskContext,
  run: (session: tables.Session, request: tables.StepRequest) => Promise<T>,
): Promise<T> {
  const parts = [work.table, ...work.tables.map(([, table]) => table)].flatMap(tables.pathsOf);
  const files = work.codeBooks.flatMap(([, book]) => book.map((file) => file.path));
  return context.withSession([...parts, ...files], async (session) => {
    const inputs: tables.StepInputs = { tables: work.tables, codeBooks: [] };
    for (const [ref, book] of work.codeBooks)
      inputs.codeBooks.push([ref, await tables.readCodeBook(session, ref, book)]);
    return run(session, { table: work.table, steps: work.steps, inputs });
  });
}

export function checkSteps(work: StepWork, context: TaskContext): Promise<void> {
  return withSteps(work, context, tables.checkSteps);
}

export function transform(work: StepWork, context: TaskContext): Promise<TableOutput> {
  return withSteps(work, context, async (session, request) => {
    const { table, reports, isDeterministic } = await tables.runSteps(session, request, {
      counts: true,
      onProgress: context.onProgress,
    });
    return {
      table,
      result: { ...(await tables.preview(session, table)), steps: reports },
      warnings: [],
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
