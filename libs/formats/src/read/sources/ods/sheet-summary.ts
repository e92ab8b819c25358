import { FormulaCheck } from '../workbook/formula-check.js';
import type { MergedRange } from '../workbook/sheet.js';
import { HEAD_COLUMNS, SheetHead } from '../workbook/sheet-head.js';
import type { RowRun } from './content-rows.js';

/** What must be known of a sheet before its rows are expanded. */
export class SheetSummary {
  readonly head = new SheetHead();
  readonly formulas = new FormulaCheck(false);
  width = 0;
  lastLine = 0;
  /** Its size as delimited text. */
  expandedBytes = 0;
  private readonly ranges: (MergedRange & { repeats: number })[] = [];

  add({ line, repeats, cells }: RowRun): void {
    let [width, bytes] = [0, 0];
    for (const cell of cells) {
      const { column, text, spannedRows, spannedColumns } = cell;
      this.formulas.add(cell);
      if (text === '') continue;
      width = column + cell.repeats;
      bytes += text.length * cell.repeats;
      if (spannedRows * spannedColumns > 1)
        this.ranges.push({
          line,
          column,
          lastLine: line + spannedRows - 1,
          lastColumn: column + spannedColumns - 1,
          repeats,
        });
    }
    if (width === 0) return;
    this.width = Math.max(this.width, width);
    this.lastLine = line + repeats - 1;
    this.expandedBytes += (bytes + width) * repeats;
    for (
      let index = 0;
      index < repeats && !this.head.isFull && cells.some(({ text }) => text.trim());
      index++
    ) {
      for (const { text, repeats: count } of cells)
        for (let copy = 0; copy < Math.min(count, HEAD_COLUMNS); copy++)
          this.head.add({ line: line + index, text });
    }
  }

  mergedRanges(): MergedRange[] {
    return this.ranges.flatMap(({ repeats, ...range }) =>
      Array.from({ length: repeats }, (_, index) => ({
        ...range,
        line: range.line + index,
        lastLine: range.lastLine + index,
      })),
    );
  }
}
