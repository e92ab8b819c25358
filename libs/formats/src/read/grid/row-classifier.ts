import type { SkippedLines } from '#contract';
import type { FileContext } from '../common/source.js';
import type { GridRow } from './grid-row.js';
import { hasOnlyFirstCell, isBlank, isFilled, kindOf } from './cells.js';
import type { Layout } from './layout.js';
import { otherTableWarnings } from './choose-table.js';
import { repeatsLabels } from './header-names.js';
import { RepairLog } from './repair-log.js';
import { fitsShape } from './row-shape.js';
import { continuesRow } from './row-widths.js';
import { SkipLog } from './skipped-lines.js';
import { TableSplitter } from './table-splitter.js';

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
  private readonly splitter: TableSplitter;
  private readonly repairs = new RepairLog();

  constructor(
    private readonly layout: Layout,
    private readonly context: FileContext,
    private readonly keep: (row: GridRow) => void,
    private readonly onRow?: (row: GridRow) => void,
  ) {
    const original = layout.names.slice(0, layout.shape.length);
    this.namedCount = original.findLastIndex(isFilled) + 1 || original.length;
    this.splitter = new TableSplitter(layout.header?.fields ?? [], (row, table) =>
      table === 0 ? this.addToTable(row) : this.skip(isBlank(row) ? 'BLANK' : 'OTHER_TABLE', row),
    );
  }

  add(row: GridRow): void {
    const { dataLine, labelRows, unitRows, earlierTables } = this.layout;
    if (row.line < dataLine) {
      const isAmong = (rows: readonly GridRow[]): boolean => rows.some((other) => other.line === row.line);
      const kind = isAmong(unitRows) ? 'UNITS' : earlierTables.some(isAmong) ? 'OTHER_TABLE' : 'TITLE';
      if (!isAmong(labelRows)) this.skip(isBlank(row) ? 'BLANK' : kind, row);
    } else if (this.context.options.skipFooter === 0) this.addToTable(row);
    else this.splitter.add(row);
  }

  private addToTable(row: GridRow): void {
    this.onRow?.(row);
    if (this.isBlankRow(row)) {
      this.skip('BLANK', row);
      this.followsBlank = true;
    } else if (repeatsLabels(row, this.layout.header?.fields ?? [])) {
      const title = this.pending.at(-1);
      if (title?.followsBlank && hasOnlyFirstCell(title.row))
        this.skip('REPEATED_HEADER', this.pending.splice(-1)[0].row);
      this.skip('REPEATED_HEADER', row);
    } else this.buffer(row);
  }

  /** Decides where the footer starts, and returns all the skipped lines. */
  finish(): SkippedLines[] {
    const { options } = this.context;
    this.splitter.finish();
    const footerStart =
      options.skipFooter === undefined ? this.pending.findIndex((pending) => this.isFootnote(pending)) : 0;
    this.flush(footerStart === -1 ? this.pending.length : footerStart);
    for (const { row } of this.pending) this.skip('FOOTER', row);

    const chosen: SkippedLines['kind'][] = [];
    if (options.headerRow !== undefined) chosen.push('TITLE');
    if (options.dataRow !== undefined) chosen.push('UNITS');
    if (options.skipFooter !== undefined) chosen.push('FOOTER');
    for (const warning of this.log.warnings(chosen)) this.context.warn(warning);
    const { header, dataLine, earlierTables, gainsFieldsAt } = this.layout;
    for (const warning of otherTableWarnings(
      header?.line ?? dataLine,
      earlierTables,
      this.splitter.headerLines,
    ))
      this.context.warn(warning);
    for (const warning of this.repairs.warnings(options, gainsFieldsAt)) this.context.warn(warning);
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
    if (hasOnlyFirstCell(row)) return true;
    const isFull = row.fields.length === width || row.fields.length === this.layout.shape.length;
    return !isFull && (row.fields.length <= width / 2 || hasSign());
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
    if (row.quoting) this.repairs.add('requoted', row.line);
    if (row.holdsRows) this.repairs.add('joined', row.line);
    if (row.text !== undefined && row.fields.length < this.namedCount) this.repairs.add('padded', row.line);
    if (row.line < this.layout.dataLine + MAX_FOOTER_ROWS)
      this.hasWordyFirstColumn ||= row.fields[0]?.split(' ').length >= 4;
    this.keep(row);
  }

  private rejectionReason(row: GridRow): string | undefined {
    const { fields, quoting } = row;
    if (quoting === 'UNCLOSED') return 'A quote is opened and never closed.';
    if (quoting && this.context.options.strict) return 'A quote inside a quoted field is not doubled.';
    return this.hasValidLength(row)
      ? undefined
      : `Expected ${this.layout.shape.length} fields, found ${fields.length}.`;
  }

  private hasValidLength({ fields, text }: GridRow): boolean {
    const { names, shape, padsShortRows, allowsEmptyExtras } = this.layout;
    if (fields.length === shape.length) return true;
    if (fields.length > shape.length) {
      if (allowsEmptyExtras && !fields.slice(shape.length).some(isFilled)) return true;
      return (
        !fields.slice(names.length).some(isFilled) &&
        names.length > shape.length &&
        continuesRow(fields, shape)
      );
    }
    if (fields.length >= this.namedCount && fields.at(-1) !== '') return true;
    // A row whose values are in the wrong columns lacks a field before its end.
    const isAsked = text === undefined || this.context.options.padShortRows === true;
    return padsShortRows && (isAsked || fitsShape(fields, shape));
  }

  /** In a table of one column, `""` distinguishes a missing value from a blank line. */
  private isBlankRow(row: GridRow): boolean {
    return isBlank(row) && !(this.layout.names.length === 1 && isFilled(row.text));
  }

  private skip(kind: SkippedLines['kind'], row: GridRow): void {
    this.log.add(kind, row.line, textOf(row));
  }
}

const textOf = ({ text, fields }: GridRow): string => text ?? fields.join('\t').trimEnd();
