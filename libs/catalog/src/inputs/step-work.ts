import type { LocalTable, StepWork, TaskInput, TaskOutput } from '#compute';
import { type Column, refsIn, type Step, STEP_CODE_BOOKS, STEP_TABLES } from '#contract';
import type { TableNeed } from '../compute/fetch-table.js';
import type { ResolvedInputs } from './resolved-inputs.js';

export interface LocalFile {
  name: string | null;
  path: string;
}

/** Gives inputs in the form that a compute task takes. */
export interface TableSource {
  table(ref: string, need?: TableNeed): Promise<LocalTable>;
  /** Absent for a check, which reads no data. */
  codeBook?(ref: string): Promise<LocalFile[]>;
}

/** The input tables with no rows. */
export const schemasOf = (
  inputs: ResolvedInputs,
  check?: (columns: readonly Column[]) => void,
): TableSource => ({
  table(ref) {
    const { columns } = inputs.dataset(ref);
    check?.(columns);
    return Promise.resolve({ columns, ranges: [] });
  },
});

interface StepSpec {
  dataset: string;
  steps?: Step[];
}

/** A task's input for running steps on a dataset, with the other tables and the code books that they name. */
export async function stepWork(
  { dataset, steps = [] }: StepSpec,
  source: TableSource,
  need?: TableNeed,
): Promise<StepWork> {
  const work: StepWork = { table: await source.table(dataset, need), steps, tables: [], codeBooks: [] };
  for (const ref of new Set(refsIn({ steps }, STEP_TABLES))) work.tables.push([ref, await source.table(ref)]);
  if (!source.codeBook) return work;
  for (const ref of new Set(refsIn({ steps }, STEP_CODE_BOOKS)))
    work.codeBooks.push([ref, await source.codeBook(ref)]);
  return work;
}

/** As `stepWork`, with only the files of the dataset that the steps read. */
export async function neededStepWork(
  spec: StepSpec,
  source: TableSource & { gainsFromNeed(ref: string): Promise<boolean> },
  schemas: TableSource,
  findNeed: (input: TaskInput<'needOfSteps'>) => Promise<TaskOutput<'needOfSteps'>>,
  shares: boolean,
): Promise<StepWork> {
  const need = (await source.gainsFromNeed(spec.dataset))
    ? await findNeed({ ...(await stepWork(spec, schemas)), shares })
    : {};
  return stepWork(spec, source, { ...need, shares });
}
