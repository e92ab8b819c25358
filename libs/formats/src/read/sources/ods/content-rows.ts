import type { FileContext } from '../../common/source.js';
import { cellTooLongError } from '../workbook/scan-xml.js';
import type { Cell, SheetTab } from '../workbook/sheet.js';
import { type Attributes, unescapeXml, type XmlHandler } from '../workbook/xml.js';
import { cellText } from './cell-value.js';

/** A cell, and the same again `repeats` times in all, to its right. */
export interface CellRun extends Cell {
  repeats: number;
  spannedRows: number;
  spannedColumns: number;
}

/** A row, and the same again below it. Empty cells are left out, unless they are formulas. */
export interface RowRun {
  /** The position of its sheet. */
  sheet: number;
  line: number;
  repeats: number;
  cells: CellRun[];
}

const CELLS = ['table-cell', 'covered-table-cell'];
const WHITESPACE: Partial<Record<string, string>> = { s: ' ', tab: '\t', 'line-break': '\n' };

function countOf(text: string | undefined): number {
  if (text === undefined) return 1;
  if (!/^\d{1,15}$/.test(text)) throw new Error('invalid count');
  return Math.max(1, Number(text));
}

/** Turns a spreadsheet's content.xml into rows. Repeats are not expanded, since a few bytes can ask for billions. */
export class ContentRows implements XmlHandler {
  readonly sheets: SheetTab[] = [];
  private readonly hiddenStyles = new Set<string | undefined>();
  private style: string | undefined;
  private row: RowRun = { sheet: 0, line: 0, repeats: 1, cells: [] };
  private column = 0;
  private cell: Attributes | undefined;
  private shown: string | undefined;
  private depthInParagraph = 0;
  /** Above zero within a comment, a drawing or anything else whose text is not the cell's. */
  private depthIgnored = 0;

  constructor(
    private readonly context: FileContext,
    private readonly onRow: (row: RowRun) => void,
  ) {}

  open(name: string, attributes: () => Attributes): void {
    if (this.depthIgnored > 0 || name === 'shapes' || name === 'dde-links' || name === 'tracked-changes')
      this.depthIgnored++;
    else if (this.cell) this.openInCell(name, attributes);
    else if (CELLS.includes(name)) [this.cell, this.shown] = [attributes(), undefined];
    else if (name === 'table-row') this.startRow(countOf(attributes()['table:number-rows-repeated']));
    else if (name === 'table') this.startSheet(attributes());
    else if (name === 'style') this.style = attributes()['style:name'];
    else if (name === 'table-properties' && attributes()['table:display'] === 'false')
      this.hiddenStyles.add(this.style);
  }

  text(text: string): void {
    if (this.depthInParagraph > 0 && this.depthIgnored === 0) this.append(text);
  }

  close(name: string): void {
    if (this.depthIgnored > 0) this.depthIgnored--;
    else if (this.depthInParagraph > 0) this.depthInParagraph--;
    else if (this.cell) this.finishCell(this.cell);
    else if (name === 'table-row' && this.row.cells.length > 0) this.onRow(this.row);
  }

  private startSheet(attributes: Attributes): void {
    const isVisible = !this.hiddenStyles.has(attributes['table:style-name'] ?? '');
    const sheet = this.sheets.push({ name: unescapeXml(attributes['table:name'] ?? ''), isVisible }) - 1;
    this.row = { sheet, line: 0, repeats: 1, cells: [] };
  }

  private startRow(repeats: number): void {
    this.row = { sheet: this.row.sheet, line: this.row.line + this.row.repeats, repeats, cells: [] };
    this.column = 0;
  }

  private openInCell(name: string, attributes: () => Attributes): void {
    if (this.depthInParagraph === 0 ? name !== 'p' : name === 'annotation' || name === 'ruby-text') {
      this.depthIgnored++;
      return;
    }
    if (this.depthInParagraph++ === 0) return this.append(this.shown === undefined ? '' : '\n');
    const count = name === 's' ? countOf(attributes()['text:c']) : 1;
    if (count > this.context.limits.lineBytes) throw cellTooLongError(this.context);
    this.append(WHITESPACE[name]?.repeat(count) ?? '');
  }

  private append(text: string): void {
    this.shown = (this.shown ?? '') + text;
    if (this.shown.length > this.context.limits.lineBytes) throw cellTooLongError(this.context);
  }

  private finishCell(attributes: Attributes): void {
    const repeats = countOf(attributes['table:number-columns-repeated']);
    const text = cellText(attributes, this.shown ?? unescapeXml(attributes['office:string-value'] ?? ''));
    const isUncached =
      attributes['table:formula'] !== undefined &&
      attributes['office:value-type'] === undefined &&
      this.shown === undefined;
    if (text !== '' || isUncached) {
      this.row.cells.push({
        line: this.row.line,
        column: this.column,
        text,
        isText: attributes['office:value-type'] === 'string',
        kind: isUncached ? 'UNCACHED_FORMULA' : 'VALUE',
        repeats,
        spannedRows: countOf(attributes['table:number-rows-spanned']),
        spannedColumns: countOf(attributes['table:number-columns-spanned']),
      });
    }
    this.column += repeats;
    this.cell = undefined;
  }
}
