import type { FileContext, Source } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';
import { findLayout } from '../../grid/layout.js';
import { sampleRows } from '../../grid/sample-rows.js';
import { writeNormalizedCopy } from '../../grid/normalized-copy.js';

const MAX_BLANK_ROWS_COUNTED = 1000;

export async function openWorkbook(context: FileContext): Promise<Source> {
  // Loaded on demand, so that other formats do not pay for the XML and number-format libraries.
  const { openSheet } = await import('./open-sheet.js');
  const workbook = await openSheet(context);
  const layout = findLayout(await sampleRows(withBlankRows(workbook.rows()), context.options), context, true);
  for (const warning of layout.warnings) context.warn(warning);
  const { skipped, ...copy } = await writeNormalizedCopy(withBlankRows(workbook.rows()), layout, context);
  const position = { headerRow: layout.header?.line ?? 0, dataRow: layout.dataLine };
  return {
    ...copy,
    decimalMark: '.',
    detected: { format: 'XLSX', sheet: workbook.sheet, ...position, skipped },
  };
}

/** A sheet omits its empty rows. They are restored, because they separate titles and footnotes from the table. */
async function* withBlankRows(batches: AsyncIterable<readonly GridRow[]>): AsyncGenerator<GridRow[]> {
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
