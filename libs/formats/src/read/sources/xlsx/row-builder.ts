import { checkColumnCount, lineTooLongError } from '../../common/errors.js';
import type { GridRow } from '../../grid/grid-row.js';
import { isDotted } from '../workbook/dotted-text.js';
import type { Cell } from '../workbook/sheet.js';
import type { WorkbookPackage } from './workbook-package.js';

/** Groups cells into rows, within the limits. */
export class RowBuilder {
  private readonly rows: GridRow[] = [];
  private row: GridRow = { line: 0, fields: [] };
  private rowBytes = 0;

  constructor(private readonly parts: WorkbookPackage) {}

  add({ line, column, text, isText }: Cell): void {
    if (text === '') return;
    const { file, limits } = this.parts.context;
    checkColumnCount(file, column + 1, limits);
    if (!Number.isSafeInteger(line) || line < Math.max(1, this.row.line)) throw this.parts.damaged();
    if (line > this.row.line) {
      this.row = { line, fields: [] };
      this.rows.push(this.row);
      this.rowBytes = 0;
    }
    this.rowBytes += Buffer.byteLength(text);
    if (this.rowBytes > limits.lineBytes) throw lineTooLongError(file, line, limits);
    const { fields } = this.row;
    while (fields.length < column) fields.push('');
    fields[column] = text;
    if (isText && isDotted(text)) (this.row.dottedTextFields ??= []).push(column);
  }

  /** All but the last, which may still get cells. */
  takeFinished(): GridRow[] {
    return this.rows.splice(0, this.rows.length - 1);
  }

  takeRest(): GridRow[] {
    return this.rows.splice(0);
  }
}
