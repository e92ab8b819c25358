import type { Warning } from '#contract';
import { type Cell, cellName } from './sheet-cells.js';

/** Notices formulas that were never worked out. */
export class FormulaCheck {
  private unsaved = 0;
  private firstUnsaved: Cell | undefined;
  private firstSaved: Cell | undefined;
  private areAllZero = true;

  /** XlsxWriter saves 0 as every result, and asks Excel to recalculate. */
  constructor(private readonly asksForRecalculation: boolean) {}

  add(cell: Cell): void {
    if (cell.origin === 'UNSAVED') {
      this.unsaved++;
      this.firstUnsaved ??= cell;
    } else if (cell.origin === 'FORMULA') {
      this.firstSaved ??= cell;
      this.areAllZero &&= /^(0+|00:00:00)$/.test(cell.text);
    }
  }

  warning(): Warning | undefined {
    const mend = 'Open the workbook in a spreadsheet program, recalculate it and save it.';
    const code = 'FORMULAS_NOT_CALCULATED';
    if (this.firstUnsaved) {
      const counted = this.unsaved === 1 ? '1 formula has' : `${this.unsaved} formulas have`;
      return {
        code,
        message: `${counted} no saved result, first in ${cellName(this.firstUnsaved)}. Such cells were read as missing. ${mend}`,
      };
    }
    if (!this.firstSaved || !this.areAllZero || !this.asksForRecalculation) return undefined;
    return {
      code,
      message: `Every formula has 0 as its saved result, first in ${cellName(this.firstSaved)}, and may never have been calculated. ${mend}`,
    };
  }
}
