import type { SkippedLines } from '#contract';
import type { FileContext } from '../common/source.js';
import type { GridRow } from './grid-row.js';
import { hasOnlyFirstCell, isBlank, isFilled, kindOf } from './cells.js';
import type { Layout } from './layout.js';
import { SkipLog } from './skipped-lines.js';

const MAX_FOOTER_ROWS = 200;
const NOTE =
  /^\s*([*†‡©]|# |```|\+?[-_=]{3,}|\(\d+ rows?( affected)?\)|(\d\)?|\(\d\)|\[\d\]) \p{L}|(sources?|(foot)?notes?|quelle|stand)( \d+)? ?[:.]|(foot)?notes\s*$|(copyright|generated|exported|end of)\b)/iu;

/** Sorts each row of a grid into data, skipped or rejected. */
export class RowSorter {
  private readonly log = new SkipLog();
  /** Rows that may turn out to be the footer. */
  private held: { row: GridRow; followsBlank: boolean }[] = [];
  private followsBlank = false;
  private hasWordyFirstColumn = false;
  private readonly named: number;
  private readonly mended = { padded: { count: 0, line: 0 }, requoted: { count: 0, line: 0 } };

  constructor(
    private readonly layout: Layout,
    private readonly context: FileContext,
    private readonly keep: (row: GridRow) => void,
  ) {
    this.named = layout.names.findLastIndex(isFilled) + 1 || layout.names.length;
  }

  take(row: GridRow): void {
    const { dataLine, labelRows, unitRows } = this.layout;
    if (row.line < dataLine) {
      const isAmong = (rows: readonly GridRow[]): boolean => rows.some((other) => other.line === row.line);
      if (!isAmong(labelRows)) this.skip(isBlank(row) ? 'BLANK' : isAmong(unitRows) ? 'UNITS' : 'TITLE', row);
    } else if (this.isBlankRow(row)) {
      this.skip('BLANK', row);
      this.followsBlank = true;
    } else if (this.repeatsHeader(row)) this.skip('REPEATED_HEADER', row);
    else this.hold(row);
  }

  /** Settles the footer, and answers with all that was skipped. */
  finish(): SkippedLines[] {
    const { options, file } = this.context;
    const footerStart =
      options.skipFooter === undefined ? this.held.findIndex((held) => this.isNote(held)) : 0;
    this.release(footerStart === -1 ? this.held.length : footerStart);
    for (const { row } of this.held) this.skip('FOOTER', row);

    const chosen: SkippedLines['kind'][] = [];
    if (options.headerRow !== undefined) chosen.push('TITLE');
    if (options.dataRow !== undefined) chosen.push('UNITS');
    if (options.skipFooter !== undefined) chosen.push('FOOTER');
    for (const warning of this.log.warnings(chosen)) this.context.warn(warning);
    const { padded, requoted } = this.mended;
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

  private hold(row: GridRow): void {
    const room = this.context.options.skipFooter ?? (this.mayBeNote(row) ? MAX_FOOTER_ROWS : 0);
    this.held.push({ row, followsBlank: this.followsBlank });
    this.followsBlank = false;
    this.release(this.held.length - room);
  }

  /** Commas can give a note any number of fields, so a wrong number counts once there is another sign. */
  private mayBeNote(row: GridRow): boolean {
    const width = this.layout.names.length;
    const hasSign = (): boolean => this.followsBlank || this.held.length > 0 || NOTE.test(row.fields[0]);
    if (width === 1) return this.followsBlank || this.held.length > 0;
    return (
      hasOnlyFirstCell(row) || (row.fields.length !== width && (row.fields.length <= width / 2 || hasSign()))
    );
  }

  private isNote({ row, followsBlank }: { row: GridRow; followsBlank: boolean }): boolean {
    const { names, startsWithValues, padsShortRows } = this.layout;
    const [text] = row.fields;
    if (kindOf(text) !== 'TEXT' && !NOTE.test(text)) return false;
    if (NOTE.test(text) || (names.length > 1 && followsBlank)) return true;
    // A row of full width may be data with a long name and no values, so it takes more to doubt it.
    const fewestWords = row.fields.length === names.length && !/[.:]/.test(text) ? 7 : 4;
    const isSentence = text.trim().split(/\s+/).length >= fewestWords && !this.hasWordyFirstColumn;
    return isSentence || (startsWithValues && (hasOnlyFirstCell(row) || !padsShortRows) && names.length > 1);
  }

  private release(count: number): void {
    for (const { row } of this.held.splice(0, Math.max(0, count))) {
      const reason = this.findFault(row);
      if (reason) this.context.reject({ line: row.line, reason, text: textOf(row) });
      else this.accept(row);
    }
  }

  private accept(row: GridRow): void {
    const count = (mended: { count: number; line: number }): void => {
      mended.count++;
      mended.line ||= row.line;
    };
    if (row.quoting) count(this.mended.requoted);
    if (row.fields.length < this.named) count(this.mended.padded);
    if (row.line < this.layout.dataLine + MAX_FOOTER_ROWS)
      this.hasWordyFirstColumn ||= row.fields[0]?.split(' ').length >= 4;
    this.keep(row);
  }

  private findFault({ fields, quoting }: GridRow): string | undefined {
    const { names, padsShortRows, allowsEmptyExtras } = this.layout;
    if (quoting === 'UNCLOSED') return 'A quote is opened and never closed.';
    if (quoting && this.context.options.strict) return 'A quote inside a quoted field is not doubled.';
    const lacksOnlyUnnamed = fields.length >= this.named && fields.at(-1) !== '';
    const isWhole =
      fields.length < names.length
        ? padsShortRows || lacksOnlyUnnamed
        : fields.length === names.length || (allowsEmptyExtras && !fields.slice(names.length).some(isFilled));
    return isWhole ? undefined : `Expected ${names.length} fields, found ${fields.length}.`;
  }

  /** In a table of one column, `""` is how a missing value is told from a blank line. */
  private isBlankRow(row: GridRow): boolean {
    return isBlank(row) && !(this.layout.names.length === 1 && isFilled(row.text));
  }

  private repeatsHeader({ fields }: GridRow): boolean {
    const labels = this.layout.header?.fields ?? [];
    // Files that were joined end to end keep their byte-order marks.
    const isSame = (cell: string, at: number): boolean =>
      cell === labels[at] || cell === `\ufeff${labels[at]}`;
    return labels.length > 1 && fields.length === labels.length && fields.every(isSame);
  }

  private skip(kind: SkippedLines['kind'], row: GridRow): void {
    this.log.add(kind, row.line, textOf(row));
  }
}

const textOf = ({ text, fields }: GridRow): string => text ?? fields.join('\t').trimEnd();
