import type { WorkbookPackage } from './workbook-package.js';
import { unescapeExcel, type XmlHandler } from '../workbook/xml.js';

/** Joins the runs of a shared or inline string, without its phonetic reading. */
export class RichText implements XmlHandler {
  private buffered = '';
  private isInText = false;
  private isInPhonetic = false;

  constructor(private readonly parts: WorkbookPackage) {}

  open(name: string): void {
    if (name === 'rPh') this.isInPhonetic = true;
    else if (name === 't') this.isInText = !this.isInPhonetic;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInPhonetic = false;
    else if (name === 't') this.isInText = false;
  }

  text(text: string): void {
    if (!this.isInText) return;
    this.buffered += unescapeExcel(text);
    if (this.buffered.length > this.parts.context.limits.lineBytes) throw this.parts.cellTooLong();
  }

  take(): string {
    const text = this.buffered;
    this.buffered = '';
    return text;
  }
}
