import type { SkippedLines } from '#contract';
import type { FileContext } from '../common/source.js';
import type { GridRow } from './grid-row.js';
import { hasOnlyFirstCell, isBlank, isFilled, kindOf } from './cells.js';
import type { Layout } from './layout.js';
import { SkipLog } from './skipped-lines.js';

const MAX_FOOTER_ROWS = 200;
const FOOTNOTE =
  /^\s*([*†‡©]|# |```|\+?[-_=]{3,}|\(\d+ rows?( affected)?\)|(\d\)?|\(\d\)|\[\d\]) \p{L}|(sources?|(foot)?notes?|quelle|stand)( \d+)? ?[:.]|(foot)?notes\s*$|(copyright|generated|exported|end of)\b)/iu;

/** Classifies each row of a grid as data, skipped or rejected. */
export class RowClassifier {
  private readonly log = new SkipLog();
  /** Rows that may turn out to be the footer. */
  private pending: { row: GridRow; followsBlank: boolean }[] = [];
  private followsBlank = false;
  private hasWordyFirstColumn = false;
  private readonly namedCount: number;
  private readonly repaired = { padded: { count: 0, line: 0 }, requoted: { count: 0, line: 0 } };

  constructor(
    private readonly layout: Layout,
    private readonly context: FileContext,
    private readonly keep: (row: GridRow) => void,
  ) {
    this.namedCount = layout.names.findLastIndex(isFilled) + 1 || layout.names.length;
  }

  add(row: GridRow): void {
    const { dataLine, labelRows, unitRows } = this.layout;
    if (row.line < dataLine) {
      const isAmong = (rows: readonly GridRow[]): boolean => rows.some((other) => other.line === row.line);
      if (!isAmong(labelRows)) this.skip(isBlank(row) ? 'BLANK' : isAmong(unitRows) ? 'UNITS' : 'TITLE', row);
    } else if (this.isBlankRow(row)) {
      this.skip('BLANK', row);
      this.followsBlank = true;
    } else if (this.repeatsHeader(row)) this.skip('REPEATED_HEADER', row);
    else this.buffer(row);
  }

  /** Decides where the footer starts, and returns all the skipped lines. */
  finish(): SkippedLines[] {
    const { options, file } = this.context;
    const footerStart =
      options.skipFooter === undefined ? this.pending.findIndex((pending) => this.isFootnote(pending)) : 0;
    this.flush(footerStart === -1 ? this.pending.length : footerStart);
    for (const { row } of this.pending) this.skip('FOOTER', row);

    const chosen: SkippedLines['kind'][] = [];
    if (options.headerRow !== undefined) chosen.push('TITLE');
    if (options.dataRow !== undefined) chosen.push('UNITS');
    if (options.skipFooter !== undefined) chosen.push('FOOTER');
    for (const warning of this.log.warnings(chosen)) this.context.warn(warning);
    const { padded, requoted } = this.repaired;
    if (padded.count > 0 && options.padShortRows === undefined && file.format !== 'XLSX') {
      const message = `${padded.count} rows, from line ${padded.line} on, end early and were filled with missing values. To reject them, set padShortRows to false.`;
      this.context.warn({ code: 'SHORT_ROWS_PADDED', message });
    }
    if (requoted.count > 0) {
      const message = `${requoted.count} rows, from line ${requoted.line} on, have quotes inside a field that are not doubled. They were kept as part of the text. If quotes mean nothing in this file, set quote to none.`;
      this.context.warn({ code: 'STRAY_QUOTES', message });
    }
    return this.log.entries;
  }

  private buffer(row: GridRow): void {
    const maxPending = this.context.options.skipFooter ?? (this.mayBeFootnote(row) ? MAX_FOOTER_ROWS : 0);
    this.pending.push({ row, followsBlank: this.followsBlank });
    this.followsBlank = false;
    this.flush(this.pending.length - maxPending);
  }

  /** Commas can give a footnote any number of fields, so a wrong count matters only together with another sign. */
  private mayBeFootnote(row: GridRow): boolean {
    const width = this.layout.names.length;
    const hasSign = (): boolean =>
      this.followsBlank || this.pending.length > 0 || FOOTNOTE.test(row.fields[0]);
    if (width === 1) return this.followsBlank || this.pending.length > 0;
    return (
      hasOnlyFirstCell(row) || (row.fields.length !== width && (row.fields.length <= width / 2 || hasSign()))
    );
  }

  private isFootnote({ row, followsBlank }: { row: GridRow; followsBlank: boolean }): boolean {
    const { names, hasTypedFirstColumn, padsShortRows } = this.layout;
    const [text] = row.fields;
    if (kindOf(text) !== 'TEXT' && !FOOTNOTE.test(text)) return false;
    if (FOOTNOTE.test(text) || (names.length > 1 && followsBlank)) return true;
    // A full-width row may be data with a long name and no values, so it needs more words to count as a footnote.
    const minWords = row.fields.length === names.length && !/[.:]/.test(text) ? 7 : 4;
    const isSentence = text.trim().split(/\s+/).length >= minWords && !this.hasWordyFirstColumn;
    return (
      isSentence || (hasTypedFirstColumn && (hasOnlyFirstCell(row) || !padsShortRows) && names.length > 1)
    );
  }

  private flush(count: number): void {
    for (const { row } of this.pending.splice(0, Math.max(0, count))) {
      const reason = this.rejectionReason(row);
      if (reason) this.context.reject({ line: row.line, reason, text: textOf(row) });
      else this.accept(row);
    }
  }

  private accept(row: GridRow): void {
    const count = (repaired: { count: number; line: number }): void => {
      repaired.count++;
      repaired.line ||= row.line;
    };
    if (row.quoting) count(this.repaired.requoted);
    if (row.fields.length < this.namedCount) count(this.repaired.padded);
    if (row.line < this.layout.dataLine + MAX_FOOTER_ROWS)
      this.hasWordyFirstColumn ||= row.fields[0]?.split(' ').length >= 4;
    this.keep(row);
  }

  private rejectionReason({ fields, quoting }: GridRow): string | undefined {
    const { names, padsShortRows, allowsEmptyExtras } = this.layout;
    if (quoting === 'UNCLOSED') return 'A quote is opened and never closed.';
    if (quoting && this.context.options.strict) return 'A quote inside a quoted field is not doubled.';
    const lacksOnlyUnnamed = fields.length >= this.namedCount && fields.at(-1) !== '';
    const hasValidLength =
      fields.length < names.length
        ? padsShortRows || lacksOnlyUnnamed
        : fields.length === names.length || (allowsEmptyExtras && !fields.slice(names.length).some(isFilled));
    return hasValidLength ? undefined : `Expected ${names.length} fields, found ${fields.length}.`;
  }

  /** In a table of one column, `""` distinguishes a missing value from a blank line. */
  private isBlankRow(row: GridRow): boolean {
    return isBlank(row) && !(this.layout.names.length === 1 && isFilled(row.text));
  }

  private repeatsHeader({ fields }: GridRow): boolean {
    const labels = this.layout.header?.fields ?? [];
    // Files that were concatenated keep their byte-order marks.
    const isSame = (cell: string, at: number): boolean =>
      cell === labels[at] || cell === `\ufeff${labels[at]}`;
    return labels.length > 1 && fields.length === labels.length && fields.every(isSame);
  }

  private skip(kind: SkippedLines['kind'], row: GridRow): void {
    this.log.add(kind, row.line, textOf(row));
  }
}

const textOf = ({ text, fields }: GridRow): string => text ?? fields.join('\t').trimEnd();
