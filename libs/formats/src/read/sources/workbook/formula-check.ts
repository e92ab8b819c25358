import type { Warning } from '#contract';
import { type Cell, cellName } from './sheet.js';

/** Detects formulas that were never calculated. */
export class FormulaCheck {
  private uncachedCount = 0;
  private firstUncached: Cell | undefined;
  private firstCached: Cell | undefined;
  private areAllZero = true;

  /** XlsxWriter saves 0 as every result, and asks Excel to recalculate. */
  constructor(private readonly asksForRecalculation: boolean) {}

  add(cell: Cell): void {
    if (cell.kind === 'UNCACHED_FORMULA') {
      this.uncachedCount++;
      this.firstUncached ??= cell;
    } else if (cell.kind === 'FORMULA') {
      this.firstCached ??= cell;
      this.areAllZero &&= /^(0+|00:00:00)$/.test(cell.text);
    }
  }

  warning(): Warning | undefined {
    const fix = 'Open the workbook in a spreadsheet program, recalculate it and save it.';
    const code = 'FORMULAS_NOT_CALCULATED';
    if (this.firstUncached) {
      const counted = this.uncachedCount === 1 ? '1 formula has' : `${this.uncachedCount} formulas have`;
      return {
        code,
        message: `${counted} no saved result, first in ${cellName(this.firstUncached)}. Such cells were read as missing. ${fix}`,
      };
    }
    if (!this.firstCached || !this.areAllZero || !this.asksForRecalculation) return undefined;
    return {
      code,
      message: `Every formula has 0 as its saved result, first in ${cellName(this.firstCached)}, and may never have been calculated. ${fix}`,
    };
  }
}
