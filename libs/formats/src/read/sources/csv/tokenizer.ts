import type { GridRow } from '../../grid/grid-row.js';
import { fitsShape, typedCount } from '../../grid/row-shape.js';
import type { Dialect } from './dialect.js';
import { type Escape, FieldScanner } from './field-scanner.js';
import { cutLine } from './fixed-width.js';

export interface CsvRecord extends GridRow {
  text: string;
  /** Whether it could only be parsed with the escape style that the dialect does not use. */
  usesOtherEscape?: boolean;
  /** Whether the whole record was in quotes. */
  isUnwrapped?: boolean;
}

const LINE_END = /\r\n|\r|\n/g;
export const COMMENT = /^\s*(#+|\/\/)( |$)/;
const LINES_TO_CHECK = 20;

/**
 * A streaming CSV tokenizer. DuckDB parses well-formed files much faster. This one is for sniffing, and for
 * files with malformed rows, which must be reported by line and skipped.
 */
export class Tokenizer {
  private text = '';
  private isLast = false;
  /** The line of the next record. */
  line = 1;
  /** The line of a record that is well formed, but longer than the limit. */
  overlongLine: number | undefined;
  /** The line of a quote that was still open at the limit. The next quote shows whether it was a stray one. */
  private openQuoteLine: number | undefined;
  private readonly scanner: FieldScanner;

  constructor(
    private readonly dialect: Dialect,
    private readonly maxRecordLength: number,
  ) {
    this.scanner = new FieldScanner(dialect);
  }

  /** The number of buffered characters, which belong to an incomplete record. */
  get bufferedLength(): number {
    return this.text.length;
  }

  push(chunk: string, isLast: boolean, maxRecords: number = Infinity): CsvRecord[] {
    const text = (this.text += chunk);
    this.isLast = isLast;
    const records: CsvRecord[] = [];
    let start = 0;
    while (start < text.length && records.length < maxRecords) {
      const record = this.readRecord(start);
      if (!record) break;
      records.push(record);
      start += record.text.length;
      start += text.startsWith('\r\n', start) ? 2 : 1;
    }
    this.text = text.slice(start);
    return records;
  }

  private readRecord(start: number): CsvRecord | undefined {
    const lineEnd = this.findLineEnd(start);
    if (lineEnd === undefined) return undefined;
    const { quote, gutters, firstLine } = this.dialect;
    const line = this.text.slice(start, lineEnd);
    if (firstLine !== undefined && (this.line < firstLine || COMMENT.test(line))) {
      // NumPy and gnuplot write the header as a comment.
      const fields = this.line === firstLine ? this.scanner.split(line.replace(COMMENT, '')) : [line];
      return { line: this.line++, fields, text: line };
    }
    if (gutters) return { line: this.line++, fields: cutLine(line, gutters), text: line };
    if (quote === undefined || !line.includes(quote)) return this.plainRecord(line);
    if (this.openQuoteLine !== undefined) this.checkOpenQuote(line, quote);
    // The spreadsheet may add empty cells, with a delimiter of its own.
    const padding = this.dialect.wrapsLines && line.startsWith('"') ? line.search(/"[;,]+$/) : -1;
    if (padding > 0)
      return this.unwrap({
        line: this.line++,
        fields: [line.slice(1, padding).replaceAll('""', '"')],
        quotedFields: [0],
        text: line,
      });
    const record = this.readQuoted(start, line);
    return record && this.unwrap(record);
  }

  private plainRecord(text: string, quoting?: CsvRecord['quoting']): CsvRecord {
    return { line: this.line++, fields: this.scanner.split(text), text, quoting };
  }

  private readQuoted(start: number, firstLine: string): CsvRecord | undefined {
    const { backslashEscapes, delimiter, shape } = this.dialect;
    // Programs that write tabs often quote nothing, so there a line that is a row as it stands is one.
    const isBareRow = (): boolean => delimiter === '\t' && this.isRow(firstLine);
    const escapes: Escape[] = backslashEscapes ? ['BACKSLASH', 'DOUBLED'] : ['DOUBLED', 'BACKSLASH'];
    for (const escape of escapes) {
      const scan = this.scanner.scan(this.text, start, escape, this.isLast);
      if (scan === 'INCOMPLETE') {
        if (this.text.length - start <= this.maxRecordLength) return undefined;
        if (!this.areRows(this.text.slice(start).split(LINE_END, LINES_TO_CHECK)))
          this.openQuoteLine = this.line;
      }
      if (typeof scan === 'string') continue;
      const text = this.text.slice(start, scan.end);
      const lines = text.length === firstLine.length ? undefined : text.split(LINE_END);
      const holdsRows = lines !== undefined && this.areRows(lines);
      if ((holdsRows || (!lines && scan.fields.length !== shape?.length)) && isBareRow())
        return this.plainRecord(firstLine, 'REPAIRED');
      const { fields, quotedFields } = scan;
      const record = {
        line: this.line,
        fields,
        quotedFields,
        text,
        holdsRows,
        usesOtherEscape: escape !== escapes[0],
      };
      this.line += lines?.length ?? 1;
      return record;
    }
    // The repair looks at this line only, so that one bad quote cannot swallow the rows after it.
    const repair = this.scanner.scan(firstLine, 0, 'LENIENT', true);
    if (typeof repair === 'string') return this.plainRecord(firstLine, isBareRow() ? 'REPAIRED' : 'UNCLOSED');
    if (repair.fields.length !== shape?.length && isBareRow()) return this.plainRecord(firstLine, 'REPAIRED');
    return { line: this.line++, fields: repair.fields, text: firstLine, quoting: 'REPAIRED' };
  }

  private isRow(line: string): boolean {
    const { shape } = this.dialect;
    const fields = this.scanner.split(line);
    return fields.length === shape?.length && fitsShape(fields, shape);
  }

  /** Whether the lines between two quotes are each a row. Text can have a comma on each line by chance. */
  private areRows(lines: readonly string[]): boolean {
    const { shape = [], delimiter } = this.dialect;
    const isTelling = delimiter === '\t' || typedCount(shape) > 0;
    return isTelling && lines.every((line) => this.isRow(line));
  }

  private checkOpenQuote(line: string, quote: string): void {
    const rest = line.replaceAll(this.dialect.backslashEscapes ? `\\${quote}` : quote + quote, '');
    const at = rest.indexOf(quote);
    if (at === -1) return;
    const closes = at === rest.length - 1 || rest.startsWith(this.dialect.delimiter ?? '\n', at + 1);
    if (closes) this.overlongLine = this.openQuoteLine;
    this.openQuoteLine = undefined;
  }

  /** A spreadsheet may wrap only the lines that have quotes in them. Those are known by their number of fields. */
  private unwrap(record: CsvRecord): CsvRecord {
    const { wrapsLines, shape, quote = '' } = this.dialect;
    const { fields, quotedFields } = record;
    const [inner] = fields;
    const mayBeWrapped = fields.length === 1 && (wrapsLines || inner.includes(quote));
    if (!mayBeWrapped || quotedFields?.[0] !== 0) return record;
    const scan = this.scanner.scan(inner, 0, 'DOUBLED', true);
    if (typeof scan === 'string' || scan.end < inner.length) return record;
    const isRow = wrapsLines || scan.fields.length === shape?.length;
    return isRow
      ? { ...record, fields: scan.fields, quotedFields: scan.quotedFields, isUnwrapped: true }
      : record;
  }

  private findLineEnd(from: number): number | undefined {
    LINE_END.lastIndex = from;
    const match = LINE_END.exec(this.text);
    if (this.isLast) return match?.index ?? this.text.length;
    // A trailing \r may be the first half of a \r\n.
    return match && (match[0] !== '\r' || match.index < this.text.length - 1) ? match.index : undefined;
  }
}
