import { isoText, numberText } from '../workbook/cell-text.js';
import { type NumberFormat, PLAIN } from '../workbook/number-formats.js';
import { type Cell, columnIndex } from '../workbook/sheet.js';
import { RichText } from './rich-text.js';
import type { StringLookup } from './shared-strings.js';
import type { WorkbookPackage } from './workbook-package.js';
import { type Attributes, unescapeExcel, type XmlHandler } from '../workbook/xml.js';

export interface CellSources {
  parts: WorkbookPackage;
  strings: StringLookup;
  formats: readonly NumberFormat[];
  is1904: boolean;
}

const REFERENCE = /^\$?([A-Za-z]{1,3})\$?(\d*)$/;

/** Turns a sheet's XML into cells, in the file's order. Empty ones are left out, unless they are formulas or strings. */
export class SheetCells implements XmlHandler {
  private line = 0;
  private column = -1;
  private cell: Attributes | undefined;
  private value: string | undefined;
  private isInValue = false;
  private hasFormula = false;
  private readonly inline: RichText;

  constructor(
    private readonly sources: CellSources,
    private readonly onCell: (cell: Cell) => void,
  ) {
    this.inline = new RichText(sources.parts);
  }

  open(name: string, attributes: () => Attributes): void {
    if (this.cell) {
      if (name === 'v') [this.isInValue, this.value] = [true, ''];
      else if (name === 'f') this.hasFormula = true;
      else this.inline.open(name);
    } else if (name === 'c') {
      this.cell = attributes();
      this.value = undefined;
      this.hasFormula = false;
      this.moveTo(this.cell.r);
    } else if (name === 'row') {
      this.line = Number(attributes().r ?? this.line + 1);
      this.column = -1;
    }
  }

  text(text: string): void {
    if (!this.isInValue) return this.inline.text(text);
    this.value += text;
  }

  close(name: string): void {
    if (!this.cell) return;
    if (name === 'v') this.isInValue = false;
    if (name !== 'c') return this.inline.close(name);
    const text = this.textOf(this.cell);
    const isString = this.cell.t === 'inlineStr';
    const isCached =
      text !== '' || (this.cell.t === 'str' && this.value !== undefined) || this.cell.t === 's';
    const isText = isString || this.cell.t === 's' || this.cell.t === 'str';
    this.cell = undefined;
    const { line, column } = this;
    if (this.hasFormula)
      this.onCell({ line, column, text, isText, kind: isCached ? 'FORMULA' : 'UNCACHED_FORMULA' });
    else if (text || isString) this.onCell({ line, column, text, isText, kind: 'VALUE' });
  }

  private moveTo(reference: string | undefined): void {
    this.column++;
    if (!reference) return;
    const match = REFERENCE.exec(reference);
    if (!match) throw this.sources.parts.damaged();
    this.column = columnIndex(match[1]);
    if (match[2]) this.line = Number(match[2]);
  }

  private textOf({ t: type, s: style }: Attributes): string {
    const { parts, strings, formats, is1904 } = this.sources;
    const inline = this.inline.take();
    if (inline || !this.value) return inline;
    if (type === 'str' || type === 'inlineStr') return unescapeExcel(this.value);
    const value = this.value.trim();
    if (type === 'e' || value === '') return value;
    if (type === 'b') return String(value !== '0' && value.toLowerCase() !== 'false');
    if (type === 's') {
      const shared = /^\d+$/.test(value) ? strings.get(Number(value)) : undefined;
      if (shared === undefined) throw parts.damaged();
      return shared;
    }
    const format = formats[Number(style ?? 0)] ?? PLAIN;
    return type === 'd' ? isoText(value, format) : numberText(value, format, is1904);
  }
}
