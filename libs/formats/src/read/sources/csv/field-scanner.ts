import type { Dialect } from './dialect.js';

export type Escape = 'DOUBLED' | 'BACKSLASH' | 'LENIENT';
type Scan = { fields: string[]; quotedFields: number[]; end: number } | 'INCOMPLETE' | 'BROKEN';
type QuotedScan = { value: string; end: number } | 'INCOMPLETE' | 'BROKEN';

/** Finds the fields of one record. */
export class FieldScanner {
  constructor(private readonly dialect: Dialect) {}

  /** Splits a line, with quotes as ordinary text. */
  split(line: string): string[] {
    const { delimiter, isPadded } = this.dialect;
    if (delimiter === ' ') return line.trim().split(/[ \t]+/);
    const fields = delimiter === undefined ? [line] : line.split(delimiter);
    return isPadded ? fields.map(unpad) : fields;
  }

  /** Reads the record that starts at `start`. */
  scan(text: string, start: number, escape: Escape, isLast: boolean): Scan {
    const { delimiter, quote, isPadded } = this.dialect;
    const fields: string[] = [];
    const quotedFields: number[] = [];
    for (let at = start; ; at += delimiter?.length ?? 0) {
      const quoteAt = skipSpaces(text, at);
      if (delimiter === ' ') at = quoteAt;
      const field = text[quoteAt] === quote ? this.scanQuoted(text, quoteAt, escape) : undefined;
      if (field && !(escape === 'LENIENT' && this.isUnquotedWithLeadingQuote(text, at, field))) {
        if (field === 'BROKEN') return field;
        if (field === 'INCOMPLETE') return isLast ? 'BROKEN' : field;
        quotedFields.push(fields.push(field.value) - 1);
        at = field.end;
      } else {
        const plain = text.slice(at, this.findFieldEnd(text, at));
        fields.push(isPadded ? unpad(plain) : plain);
        at += plain.length;
      }
      if (!isLast && at >= text.length - 1 && text[at] !== '\n') return 'INCOMPLETE';
      const rest = delimiter === ' ' ? skipSpaces(text, at) : at;
      if (rest === text.length || isLineEnd(text[rest])) return { fields, quotedFields, end: rest };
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
