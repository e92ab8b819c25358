import type { FileContext } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';
import { chooseSheet } from '../workbook/choose-sheet.js';
import { FormulaCheck } from '../workbook/formula-check.js';
import type { Cell, OpenSheet } from '../workbook/sheet.js';
import { SheetHead } from '../workbook/sheet-head.js';
import type { ExportedSheet } from './exported-source.js';
import { readMergedRanges } from './merged-ranges.js';
import { readFormats } from './styles.js';
import { readWorkbookMetadata, type SheetEntry } from './workbook-metadata.js';
import { RowBuilder } from './row-builder.js';
import { SharedStrings } from './shared-strings.js';
import { SheetCells } from './sheet-cells.js';
import { WorkbookPackage } from './workbook-package.js';

/** Opens the chosen sheet of an xlsx workbook. Each cell is given as canonical text. */
export async function openSheet(context: FileContext): Promise<OpenSheet & { exported?: ExportedSheet }> {
  const parts = await WorkbookPackage.open(context);
  const { sheets, is1904, asksForRecalculation, stylesPart, stringsPart, exportNote } =
    await readWorkbookMetadata(parts);
  const formats = await readFormats(parts, stylesPart);
  const sharedStrings = await SharedStrings.read(parts, stringsPart);

  async function* scan({ part }: SheetEntry, onCell: (cell: Cell) => void): AsyncGenerator<void> {
    if (part === undefined) return;
    const strings = sharedStrings.open();
    try {
      yield* parts.scan(part, new SheetCells({ parts, strings, formats, is1904 }, onCell));
    } finally {
      strings.close();
    }
  }

  async function headOf(sheet: SheetEntry): Promise<GridRow[]> {
    const head = new SheetHead();
    for await (const _ of scan(sheet, (cell) => head.add(cell))) if (head.isFull) break;
    return head.rows;
  }

  const chosen = await chooseSheet(context, sheets, headOf);
  const isAsExported = exportNote && parts.checksumOf(chosen.part ?? '') === exportNote.checksum;
  let hasWarned = false;
  return {
    sheet: chosen.name,
    exported: isAsExported
      ? { ...exportNote, name: chosen.name, scan: (onCell) => scan(chosen, onCell) }
      : undefined,
    mergedRanges: async () => (chosen.part === undefined ? [] : readMergedRanges(parts.bytesOf(chosen.part))),
    async *rows() {
      const builder = new RowBuilder(parts);
      const formulas = new FormulaCheck(asksForRecalculation);
      const onCell = (cell: Cell): void => {
        builder.add(cell);
        formulas.add(cell);
      };
      for await (const _ of scan(chosen, onCell)) {
        const finished = builder.takeFinished();
        if (finished.length > 0) yield finished;
      }
      const warning = formulas.warning();
      if (warning && !hasWarned) context.warn(warning);
      hasWarned = true;
      const rest = builder.takeRest();
      if (rest.length > 0) yield rest;
    },
  };
}
