import type { GridRow } from '../../grid/grid-row.js';
import type { Cell } from './sheet.js';

export const HEAD_ROWS = 60;
export const HEAD_COLUMNS = 40;
const HEAD_TEXT_LENGTH = 200;

/** Collects the first values of a sheet, by which it is scored. Blank cells and rows take no place. */
export class SheetHead {
  readonly rows: GridRow[] = [];
  isFull = false;

  add({ line, text }: Pick<Cell, 'line' | 'text'>): void {
    if (this.isFull || text.trim() === '') return;
    if (line !== this.rows.at(-1)?.line) {
      if ((this.isFull = this.rows.length === HEAD_ROWS)) return;
      this.rows.push({ line, fields: [] });
    }
    const { fields } = this.rows[this.rows.length - 1];
    // A copy, because a slice would keep its whole chunk of XML alive.
    if (fields.length < HEAD_COLUMNS)
      fields.push(Buffer.from(text.trim().slice(0, HEAD_TEXT_LENGTH)).toString());
  }
}
