import type { GridRow } from '../../grid/grid-row.js';

export interface Dialect {
  /** Undefined for a table of one column. A space stands for any run of spaces. */
  delimiter: string | undefined;
  quote: string | undefined;
  /** Whether a quote inside quotes is usually written \" (as Spark does) rather than "". */
  backslashEscapes: boolean;
  /** Whether spaces around unquoted fields are only padding. */
  isPadded: boolean;
}

export interface CsvRecord extends GridRow {
  text: string;
  /** Whether it could only be parsed with the escape style that the dialect does not use. */
  usesOtherEscape?: boolean;
}

type Escape = 'DOUBLED' | 'BACKSLASH' | 'LENIENT';
type Scan = { fields: string[]; end: number } | 'INCOMPLETE' | 'BROKEN';
type QuotedScan = { value: string; end: number } | 'INCOMPLETE' | 'BROKEN';

const LINE_END = /\r\n|\r|\n/g;

/**
 * A streaming CSV tokenizer. DuckDB parses well-formed files much faster. This one is for sniffing, and for
 * files with malformed rows, which must be reported by line and skipped.
 */
export class Tokenizer {
  private text = '';
  private isLast = false;
  /** The line of the next record. */
  line = 1;

  constructor(
    private readonly dialect: Dialect,
    private readonly maxRecordLength: number,
  ) {}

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
    const { quote, backslashEscapes } = this.dialect;
    const firstLine = this.text.slice(start, lineEnd);
    if (quote === undefined || !firstLine.includes(quote))
      return { line: this.line++, fields: this.split(firstLine), text: firstLine };

    const escapes: Escape[] = backslashEscapes ? ['BACKSLASH', 'DOUBLED'] : ['DOUBLED', 'BACKSLASH'];
    for (const escape of escapes) {
      const scan = this.scan(this.text, start, escape, this.isLast);
      if (scan === 'INCOMPLETE' && this.text.length - start <= this.maxRecordLength) return undefined;
      if (typeof scan === 'string') continue;
      const record = {
        line: this.line,
        fields: scan.fields,
        text: this.text.slice(start, scan.end),
        usesOtherEscape: escape !== escapes[0],
      };
      this.line += 1 + (scan.end === lineEnd ? 0 : (record.text.match(LINE_END)?.length ?? 0));
      return record;
    }
    // The repair looks at this line only, so that one bad quote cannot swallow the rows after it.
    const repair = this.scan(firstLine, 0, 'LENIENT', true);
    if (typeof repair === 'string')
      return { line: this.line++, fields: this.split(firstLine), text: firstLine, quoting: 'UNCLOSED' };
    return { line: this.line++, fields: repair.fields, text: firstLine, quoting: 'REPAIRED' };
  }

  private findLineEnd(from: number): number | undefined {
    LINE_END.lastIndex = from;
    const match = LINE_END.exec(this.text);
    if (this.isLast) return match?.index ?? this.text.length;
    // A trailing \r may be the first half of a \r\n.
    return match && (match[0] !== '\r' || match.index < this.text.length - 1) ? match.index : undefined;
  }

  private split(line: string): string[] {
    const { delimiter, isPadded } = this.dialect;
    if (delimiter === ' ') return line.trim().split(/[ \t]+/);
    const fields = delimiter === undefined ? [line] : line.split(delimiter);
    return isPadded ? fields.map(unpad) : fields;
  }

  private scan(text: string, start: number, escape: Escape, isLast: boolean): Scan {
    const { delimiter, quote, isPadded } = this.dialect;
    const fields: string[] = [];
    for (let at = start; ; at += delimiter?.length ?? 0) {
      const quoteAt = skipSpaces(text, at);
      if (delimiter === ' ') at = quoteAt;
      const field = text[quoteAt] === quote ? this.scanQuoted(text, quoteAt, escape) : undefined;
      if (field && !(escape === 'LENIENT' && this.isUnquotedWithLeadingQuote(text, at, field))) {
        if (field === 'BROKEN') return field;
        if (field === 'INCOMPLETE') return isLast ? 'BROKEN' : field;
        fields.push(field.value);
        at = field.end;
      } else {
        const plain = text.slice(at, this.findFieldEnd(text, at));
        fields.push(isPadded ? unpad(plain) : plain);
        at += plain.length;
      }
      if (!isLast && at >= text.length - 1 && text[at] !== '\n') return 'INCOMPLETE';
      const rest = delimiter === ' ' ? skipSpaces(text, at) : at;
      if (rest === text.length || isLineEnd(text[rest])) return { fields, end: rest };
    }
  }

  private scanQuoted(text: string, quoteAt: number, escape: Escape): QuotedScan {
    const quote = text[quoteAt];
    for (let at = text.indexOf(quote, quoteAt + 1); at !== -1; at = text.indexOf(quote, at + 1)) {
      if (escape === 'BACKSLASH' && isEscaped(text, at)) continue;
      if (
        escape !== 'BACKSLASH' &&
        text[at + 1] === quote &&
        !(escape === 'LENIENT' && this.endsField(text, at + 2))
      ) {
        at++;
        continue;
      }
      const end = this.dialect.delimiter?.startsWith(' ') ? at + 1 : skipSpaces(text, at + 1);
      if (this.endsField(text, end)) {
        const inner = text.slice(quoteAt + 1, at);
        return {
          value:
            escape === 'BACKSLASH'
              ? inner.replace(/\\(["'\\])/g, '$1')
              : inner.replaceAll(quote + quote, quote),
          end,
        };
      }
      if (escape !== 'LENIENT') return 'BROKEN';
    }
    return 'INCOMPLETE';
  }

  /** As in `"Big" Joe`: the quotes pair up, and the field goes on after them. */
  private isUnquotedWithLeadingQuote(text: string, at: number, asQuoted: QuotedScan): boolean {
    const { quote = '', delimiter = '' } = this.dialect;
    const closesByItself = typeof asQuoted !== 'string' && !asQuoted.value.includes(delimiter + quote);
    return !closesByItself && text.slice(at, this.findFieldEnd(text, at)).split(quote).length % 2 === 1;
  }

  private findFieldEnd(text: string, from: number): number {
    let at = from;
    while (!this.endsField(text, at)) at++;
    return at;
  }

  private endsField(text: string, at: number): boolean {
    const { delimiter } = this.dialect;
    return (
      at >= text.length ||
      isLineEnd(text[at]) ||
      (text[at] === delimiter?.[0] && text.startsWith(delimiter, at))
    );
  }
}

const isLineEnd = (character: string): boolean => character === '\n' || character === '\r';

const unpad = (field: string): string => field.trim();

function skipSpaces(text: string, from: number): number {
  let at = from;
  while (text[at] === ' ') at++;
  return at;
}

function isEscaped(text: string, at: number): boolean {
  let before = at - 1;
  while (text[before] === '\\') before--;
  return (at - before) % 2 === 0;
}
