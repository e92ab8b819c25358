import type { CellObject, WorkSheet } from '@e965/xlsx';
import { checkColumnCount, lineTooLongError } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';
import { numberText } from '../workbook/cell-text.js';
import { chooseSheet } from '../workbook/choose-sheet.js';
import { isDotted } from '../workbook/dotted-text.js';
import { classifyFormat, type NumberFormat } from '../workbook/number-formats.js';
import type { OpenSheet } from '../workbook/sheet.js';
import { SheetHead } from '../workbook/sheet-head.js';
import { loadWorkbook } from './load-workbook.js';

const BATCH_ROWS = 256;
const ERRORS: Record<number, string> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
};

/** Opens the chosen sheet of an Excel 97–2003 workbook. */
export async function openSheet(context: FileContext): Promise<OpenSheet> {
  const book = await loadWorkbook(context);
  const is1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const formats = new Map<string, NumberFormat>();

  function textOf(cell: CellObject | undefined): string {
    if (cell?.v === undefined) return '';
    if (cell.t === 'e') return ERRORS[Number(cell.v)] ?? '#N/A';
    if (cell.t !== 'n') return String(cell.v);
    const pattern = String(cell.z ?? 'General');
    const format = formats.get(pattern) ?? classifyFormat(pattern);
    formats.set(pattern, format);
    return numberText(String(cell.v), format, is1904);
  }

  function* rowsOf(sheet: WorkSheet | undefined): Generator<GridRow> {
    const data =
      sheet?.['!type'] === 'chart' ? [] : ((sheet?.['!data'] ?? []) as (CellObject[] | undefined)[]);
    for (const [index, cells = []] of data.entries()) {
      const fields = Array.from(cells, textOf);
      fields.length = fields.findLastIndex((text) => text !== '') + 1;
      const dottedTextFields = [...fields.keys()].filter(
        (at) => cells[at]?.t === 's' && isDotted(fields[at]),
      );
      if (fields.length > 0) yield { line: index + 1, fields, dottedTextFields };
    }
  }

  const tabs = book.SheetNames.map((name, index) => ({
    name,
    isVisible: !book.Workbook?.Sheets?.[index]?.Hidden,
  }));
  const { name } = await chooseSheet(context, tabs, (tab) => {
    const head = new SheetHead();
    for (const { line, fields } of rowsOf(book.Sheets[tab.name])) {
      for (const text of fields) head.add({ line, text });
      if (head.isFull) break;
    }
    return head.rows;
  });
  const sheet = book.Sheets[name] as WorkSheet | undefined;
  return {
    sheet: name,
    *rows() {
      const { file, limits } = context;
      const batch: GridRow[] = [];
      for (const row of rowsOf(sheet)) {
        checkColumnCount(file, row.fields.length, limits);
        if (Buffer.byteLength(row.fields.join('')) > limits.lineBytes)
          throw lineTooLongError(file, row.line, limits);
        if (batch.push(row) === BATCH_ROWS) yield batch.splice(0);
      }
      yield batch;
    },
    mergedRanges: () =>
      (sheet?.['!merges'] ?? []).map(({ s, e }) => ({
        line: s.r + 1,
        column: s.c,
        lastLine: e.r + 1,
        lastColumn: e.c,
      })),
  };
}
