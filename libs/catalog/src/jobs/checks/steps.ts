import type { StepWork } from '#compute';
import { AssayError, type Dataset, quote, refsOfSteps, type Step } from '#contract';
import type { SubmissionContext } from './submission-context.js';

export const schemaOf = ({ columns }: Dataset): StepWork['table'] => ({ columns, parts: [] });

/** Resolves what the steps name, and answers with work that reads no data. */
export async function resolveSteps(
  dataset: Dataset,
  steps: Step[],
  context: SubmissionContext,
): Promise<StepWork> {
  const refs = refsOfSteps(steps);
  const tables: StepWork['tables'] = [];
  for (const ref of refs.tables) tables.push([ref, schemaOf(await context.dataset(ref))]);
  for (const ref of refs.codeBooks) {
    const { uploadIds, reading } = await context.dataset(ref);
    if (uploadIds.length !== 1 || !reading?.files.every((file) => file.format.startsWith('JSON'))) {
      throw new AssayError(
        'INVALID_PARAMETER',
        `The code book ${quote(ref)} must be one uploaded JSON file. For a table of codes, use a join step.`,
      );
    }
    await context.upload(uploadIds[0]);
  }
  return { table: schemaOf(dataset), steps, tables, codeBooks: [] };
}
