import type { LocalTable, RestoredText, TextColumn } from '#compute';
import { type Column, type Dataset, quote, type Warning } from '#contract';
import { namesOf, type StoredTable } from '#manifest';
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

/** The rows that are appended to, if what their files had differs from the values in a column that is now text. */
export async function keepAsWritten(
  earlier: EarlierVersion,
  columns: readonly Column[],
  context: JobContext,
): Promise<{ table?: StoredTable; warnings: Warning[] }> {
  const texts = new Set(columns.filter(({ type }) => type === 'STRING').map(({ name }) => name));
  const widened = earlier.table.columns.filter((column) => hasSpelling(column) && texts.has(column.name));
  if (widened.length === 0) return { warnings: [] };
  const wanted = widened.map(({ name }) => ({ name, into: name }));
  const local = await context.files.fetch(earlier.table, {
    columns: namesOf(widened),
    shares: true,
    readsPiecemeal: true,
  });
  const restored = await restoreText(earlier.dataset, local, wanted, context);
  const table = restored.table && (await context.outputs.storeChanges(restored.table, earlier.table));
  const warnings = restored.lost.map(({ name, valueCount, reasons }) => ({
    code: 'ORIGINAL_TEXT_LOST',
    message:
      `Column ${quote(name)} is now text, but the original text of ${valueCount} earlier ${valueCount === 1 ? 'value' : 'values'} ` +
      `is not available, because ${reasons.join(', and ')}. Assay's own format was used, in which 1.50 is 1.5 and TRUE is true.`,
  }));
  return { table, warnings };
}
