import type { Step } from '#contract';
import { readCodeBook, type ReadRequest } from '#formats';
import { type LocalTable, pathsOf, type Session, type StepInputs, type StepRequest } from '#tables';
import { detectOutliers } from './outliers/index.js';
import type { TaskContext } from './task-context.js';

/** Steps, with what they refer to. For a check, the tables have no rows and there are no code books. */
export interface StepWork {
  table: LocalTable;
  steps: Step[];
  tables: StepInputs['tables'];
  codeBooks: [ref: string, files: ReadRequest['files']][];
}

/** Runs work in a session that can read all that the steps need. */
export function withSteps<T>(
  work: StepWork,
  context: TaskContext,
  run: (session: Session, request: StepRequest) => Promise<T>,
): Promise<T> {
  const paths = [work.table, ...work.tables.map(([, table]) => table)].flatMap(pathsOf);
  const files = work.codeBooks.flatMap(([, book]) => book.map((file) => file.path));
  return context.withSession([...paths, ...files], async (session) => {
    const quiet: TaskContext = { ...context, onProgress: () => undefined };
    const inputs: StepInputs = {
      tables: work.tables,
      codeBooks: [],
      detectOutliers: (table, options) => detectOutliers(session, table, options, quiet),
    };
    for (const [ref, book] of work.codeBooks)
      inputs.codeBooks.push([ref, await readCodeBook(session, ref, book)]);
    return run(session, { table: work.table, steps: work.steps, inputs });
  });
}
