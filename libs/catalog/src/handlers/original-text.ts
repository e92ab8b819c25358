import type { LocalTable, RestoredText, TextColumn } from '#compute';
import { type Column, type Dataset, quote, type Warning } from '#contract';
import type { StoredPart } from '../storage/stored-table.js';
import type { EarlierVersion, JobContext } from './job-handler.js';
import { limitsOf } from './read-limits.js';

// A number, a boolean or a date is stored without its spelling. When that is needed, the uploads are read again.

export const hasSpelling = ({ type }: Column): boolean => type !== 'STRING' && type !== 'LIST';

export async function restoreText(
  dataset: Dataset,
  table: LocalTable,
  columns: TextColumn[],
  context: JobContext,
): Promise<RestoredText> {
  const originals = await context.originalFiles(dataset);
  return context.compute('restoreText', { table, columns, originals, limits: limitsOf(context.settings) });
}

/** The parts of the version that is appended to, with what its files had in the columns that are now text. */
export async function keepAsWritten(
  earlier: EarlierVersion,
  columns: readonly Column[],
  context: JobContext,
): Promise<{ parts: StoredPart[]; warnings: Warning[] }> {
  const texts = new Set(columns.filter(({ type }) => type === 'STRING').map(({ name }) => name));
  const widened = earlier.table.columns.filter((column) => hasSpelling(column) && texts.has(column.name));
  if (widened.length === 0) return { parts: earlier.parts, warnings: [] };
  const wanted = widened.map(({ name }) => ({ name, into: name }));
  const restored = await restoreText(earlier.dataset, earlier.table, wanted, context);
  const parts = [];
  for (const [at, part] of restored.parts.entries())
    parts.push(...(part ? await context.outputs.storeParts([part]) : [earlier.parts[at]]));
  const warnings = restored.lost.map(({ name, valueCount, reasons }) => ({
    code: 'ORIGINAL_TEXT_LOST',
    message:
      `Column ${quote(name)} is now text, but the original text of ${valueCount} earlier ${valueCount === 1 ? 'value' : 'values'} ` +
      `is not available, because ${reasons.join(', and ')}. Assay's own format was used, in which 1.50 is 1.5 and TRUE is true.`,
  }));
  return { parts, warnings };
}
