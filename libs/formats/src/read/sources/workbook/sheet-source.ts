import type { FileFormat } from '#contract';
import type { FileContext, Source } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';
import { findLayout } from '../../grid/layout.js';
import { sampleRows } from '../../grid/sample-rows.js';
import { writeNormalizedCopy } from '../../grid/normalized-copy.js';
import { DottedText } from './dotted-text.js';
import { MergedCells } from './merged-cells.js';
import { withMergedHeader } from './merged-header.js';
import type { OpenSheet } from './sheet.js';

const MAX_BLANK_ROWS_COUNTED = 1000;

/** Finds the table in a sheet of any kind of workbook. */
export async function sheetSource(
  context: FileContext,
  sheet: OpenSheet,
  format: FileFormat,
): Promise<Source> {
  const { options, isPreview } = context;
  const sample = await sampleRows(withBlankRows(sheet.rows()), options);
  const ranges = isPreview ? [] : await sheet.mergedRanges();
  // Merged cells are not filled yet, since the gaps that they leave are what marks titles and labels.
  const layout = withMergedHeader(findLayout(sample, context, true), sample, ranges, context);
  for (const warning of layout.warnings) context.warn(warning);
  const { fillMergedCells } = options;
  const merged = new MergedCells(fillMergedCells === false ? [] : ranges, layout, sample, fillMergedCells);
  const dotted = new DottedText();
  const { skipped, ...copy } = await writeNormalizedCopy(
    isPreview ? only(sample) : merged.fill(withBlankRows(sheet.rows())),
    layout,
    context,
    { onKept: (row) => dotted.add(row) },
  );
  for (const warning of merged.warnings()) context.warn(warning);
  const position = { headerRow: layout.header?.line ?? 0, dataRow: layout.dataLine };
  return {
    ...copy,
    columns: dotted.apply(copy.columns, context),
    decimalMark: '.',
    detected: { format, sheet: sheet.sheet, ...position, skipped },
  };
}

async function* only(rows: readonly GridRow[]): AsyncGenerator<readonly GridRow[]> {
  yield await Promise.resolve(rows);
}

/** A sheet omits its empty rows. They are restored, because they separate titles and footnotes from the table. */
async function* withBlankRows(batches: ReturnType<OpenSheet['rows']>): AsyncGenerator<GridRow[]> {
  let next = 1;
  for await (const rows of batches) {
    yield rows.flatMap((row) => {
      const length = Math.min(row.line - next, MAX_BLANK_ROWS_COUNTED);
      const gap = Array.from({ length }, (_unused, index): GridRow => ({ line: next + index, fields: [] }));
      next = row.line + 1;
      return [...gap, row];
    });
  }
}
