import { isoText, numberText } from './cell-text.js';
import { type NumberFormat, PLAIN } from './number-formats.js';
import { RichText } from './rich-text.js';
import type { StringLookup } from './shared-strings.js';
import type { WorkbookPackage } from './workbook-package.js';
import { type Attributes, unescapeExcel, type XmlHandler } from './xml.js';

export interface Cell {
  line: number;
  /** From 0. */
  column: number;
  text: string;
  /** UNCACHED_FORMULA: a formula with no saved result. */
  kind: 'VALUE' | 'FORMULA' | 'UNCACHED_FORMULA';
}

export interface CellSources {
  parts: WorkbookPackage;
  strings: StringLookup;
  formats: readonly NumberFormat[];
  is1904: boolean;
}

const REFERENCE = /^\$?([A-Za-z]{1,3})\$?(\d*)$/;

export function cellName({ line, column }: Cell): string {
  let letters = '';
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1) {
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  }
  return `${letters}${line}`;
}

/** Turns a sheet's XML into cells, in the file's order. Empty ones are left out, unless they are formulas. */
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
    const isCached =
      text !== '' || (this.cell.t === 'str' && this.value !== undefined) || this.cell.t === 's';
    this.cell = undefined;
    const { line, column } = this;
    if (this.hasFormula) this.onCell({ line, column, text, kind: isCached ? 'FORMULA' : 'UNCACHED_FORMULA' });
    else if (text) this.onCell({ line, column, text, kind: 'VALUE' });
  }

  private moveTo(reference: string | undefined): void {
    this.column++;
    if (!reference) return;
    const match = REFERENCE.exec(reference);
    if (!match) throw this.sources.parts.damaged();
    let number = 0;
    for (let at = 0; at < match[1].length; at++) number = number * 26 + (match[1].charCodeAt(at) & 31);
    this.column = number - 1;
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
