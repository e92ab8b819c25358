import type { LocalTable, StepWork } from '#compute';
import { refsIn, type Step, STEP_CODE_BOOKS, STEP_TABLES } from '#contract';

export interface LocalFile {
  name: string | null;
  path: string;
}

/** Gives inputs in the form that a compute task takes. */
export interface TableSource {
  table(ref: string): Promise<LocalTable>;
  /** Absent for a check, which reads no data. */
  codeBook?(ref: string): Promise<LocalFile[]>;
}

/** A task's input for running steps on a dataset, with the other tables and the code books that they name. */
export async function stepWork(
  { dataset, steps = [] }: { dataset: string; steps?: Step[] },
  source: TableSource,
): Promise<StepWork> {
  const work: StepWork = { table: await source.table(dataset), steps, tables: [], codeBooks: [] };
  for (const ref of new Set(refsIn({ steps }, STEP_TABLES))) work.tables.push([ref, await source.table(ref)]);
  if (!source.codeBook) return work;
  for (const ref of new Set(refsIn({ steps }, STEP_CODE_BOOKS)))
    work.codeBooks.push([ref, await source.codeBook(ref)]);
  return work;
}
