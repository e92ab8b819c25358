import type { StepWork } from '#compute';
import { AssayError, type Dataset, quote, refsIn, STEP_CODE_BOOKS, STEP_TABLES, type Step } from '#contract';
import type { SubmissionContext } from './submission-context.js';

export const schemaOf = ({ columns }: Dataset): StepWork['table'] => ({ columns, parts: [] });

/** Resolves what the steps name, and answers with work that reads no data. */
export async function resolveSteps(
  dataset: Dataset,
  steps: Step[],
  context: SubmissionContext,
): Promise<StepWork> {
  const tables: StepWork['tables'] = [];
  for (const ref of new Set(refsIn({ steps }, STEP_TABLES)))
    tables.push([ref, schemaOf(await context.dataset(ref))]);
  for (const ref of new Set(refsIn({ steps }, STEP_CODE_BOOKS)))
    await context.upload(uploadOfCodeBook(ref, await context.dataset(ref)));
  return { table: schemaOf(dataset), steps, tables, codeBooks: [] };
}

export function uploadOfCodeBook(ref: string, { uploadIds, reading }: Dataset): string {
  if (uploadIds.length === 1 && reading?.files.every((file) => file.format.startsWith('JSON')))
    return uploadIds[0];
  throw new AssayError(
    'INVALID_PARAMETER',
    `The code book ${quote(ref)} must be one uploaded JSON file. For a table of codes, use a join step.`,
  );
}
