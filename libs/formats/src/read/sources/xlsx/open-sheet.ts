import type { FileContext } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';
import { chooseSheet } from './choose-sheet.js';
import { FormulaCheck } from './formula-check.js';
import { readFormats } from './number-formats.js';
import { readWorkbookMetadata, type SheetEntry } from './workbook-metadata.js';
import { RowBuilder } from './row-builder.js';
import { SharedStrings } from './shared-strings.js';
import { type Cell, SheetCells } from './sheet-cells.js';
import { WorkbookPackage } from './workbook-package.js';

export interface OpenSheet {
  sheet: string;
  /** Batches of the rows that have a value. Each call starts again from the top. */
  rows(): AsyncIterable<GridRow[]>;
}

/** Opens the chosen sheet of an xlsx workbook. Each cell is given as canonical text. */
export async function openSheet(context: FileContext): Promise<OpenSheet> {
  const parts = await WorkbookPackage.open(context);
  const { sheets, is1904, asksForRecalculation, stylesPart, stringsPart } = await readWorkbookMetadata(parts);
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

  async function hasData(sheet: SheetEntry): Promise<boolean> {
    let isFound = false;
    for await (const _ of scan(sheet, ({ text }) => (isFound ||= text.trim() !== ''))) if (isFound) break;
    return isFound;
  }

  const chosen = await chooseSheet(context, sheets, hasData);
  let hasWarned = false;
  return {
    sheet: chosen.name,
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
